package tyre_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"golang.org/x/text/encoding/charmap"

	"github.com/tyre/tyre"
)

func ExampleDecoder_All() {
	type Request struct {
		Path   string `tyre:"GET {:word} "`
		Status int    `tyre:"{}"`
	}
	log := strings.NewReader("GET / 200\r\nGET /a oops\r\n\r\nGET /b 404")

	d := tyre.Must(tyre.Compile[Request]()).NewDecoder(log)
	for request, err := range d.All() {
		if err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Println(d.Line(), request.Path, request.Status)
	}
	// Output:
	// 1 / 200
	// tyre: line 2: Request.Status: expected a sign or a digit at byte 7, found "oops"
	// 4 /b 404
}

func ExampleDecoder_Decode() {
	d := tyre.Must(tyre.Compile[int]()).NewDecoder(strings.NewReader("1\ntwo\n3\n"))
	for {
		var n int
		var bad *tyre.DecodeError
		switch err := d.Decode(&n); {
		case err == nil:
			fmt.Println(n)
		case errors.As(err, &bad):
			fmt.Printf("skipped line %d: %s\n", bad.Line, bad.Input)
		case err == io.EOF:
			return
		default:
			fmt.Println("cannot read on:", err)
			return
		}
	}
	// Output:
	// 1
	// skipped line 2: two
	// 3
}

func ExampleMultiline() {
	type Event struct {
		Level   string `tyre:"(INFO|ERROR)! "`
		Message string `tyre:"(?s){}"`
	}
	log := strings.NewReader("ERROR no disk\n\tat save\n\tat main\n\nINFO stopped\n")

	for event, err := range tyre.Must(tyre.Compile[Event]()).NewDecoder(log, tyre.Multiline()).All() {
		fmt.Printf("%s %q %v\n", event.Level, event.Message, err)
	}
	// Output:
	// ERROR "no disk\n\tat save\n\tat main" <nil>
	// INFO "stopped" <nil>
}

func ExampleTokens() {
	digit := tyre.Must(tyre.Literal[int](`;\d!`))
	for n, err := range digit.NewDecoder(strings.NewReader(";1;2;3\n"), tyre.Tokens()).All() {
		fmt.Println(n, err)
	}
	// Output:
	// 1 <nil>
	// 2 <nil>
	// 3 <nil>
}

func ExampleWorkers() {
	log := strings.NewReader(strings.Repeat("took 3 ms\n", 10000))

	total := 0
	for ms, err := range tyre.Must(tyre.Literal[int](`took {} ms`)).NewDecoder(log, tyre.Workers(4)).All() {
		if err != nil {
			fmt.Println(err)
		}
		total += ms
	}
	fmt.Println(total)
	// Output: 30000
}

func ExampleMaxRecord() {
	d := tyre.Must(tyre.Compile[string]()).NewDecoder(strings.NewReader("far too long\nshort\n"), tyre.MaxRecord(8))
	for line, err := range d.All() {
		fmt.Printf("%q %v\n", line, errors.Is(err, tyre.ErrTooLong))
	}
	// Output:
	// "" true
	// "short" false
}

func ExampleEncoding() {
	log := strings.NewReader("user=Ren\xe9e\n")
	for user, err := range tyre.Must(tyre.Literal[string](`user={}`)).NewDecoder(log, tyre.Encoding(charmap.Windows1252)).All() {
		fmt.Println(user, err)
	}
	// Output: Renée <nil>
}

func ExampleRecordStart() {
	f := tyre.Must(tyre.Literal[string](`\d\d:\d\d (?:INFO|ERROR) (?s){}`))
	input := strings.NewReader("10:00 ERROR failed\n  at main\n10:01 SEVERE disk is full\n")
	for text, err := range f.NewDecoder(input, tyre.RecordStart(`{:15:04} `)).All() {
		fmt.Printf("%q %v\n", text, err)
	}
	// Output:
	// "failed\n  at main" <nil>
	// "" tyre: line 3: expected `INFO ` or `ERROR ` at byte 6, found "SEVERE disk is full"
}

func ExampleFirstYear() {
	f := tyre.Must(tyre.Literal[time.Time](`{:Stamp} .*`))
	input := strings.NewReader("Dec 31 23:59:59 last\nJan  1 00:00:01 first\n")
	for at, err := range f.NewDecoder(input, tyre.FirstYear(2023)).All() {
		fmt.Println(at.Format(time.DateTime), err)
	}
	// Output:
	// 2023-12-31 23:59:59 <nil>
	// 2024-01-01 00:00:01 <nil>
}

func ExampleChronological() {
	berlin, err := time.LoadLocation("Europe/Berlin")
	if err != nil {
		panic(err)
	}
	f := tyre.Must(tyre.Literal[time.Time](`{:DateTime}`, tyre.Location(berlin)))
	input := strings.NewReader("2024-10-27 02:59:59\n2024-10-27 02:00:01\n")
	for at, err := range f.NewDecoder(input, tyre.Chronological()).All() {
		fmt.Println(at.Format(time.RFC3339), err)
	}
	// Output:
	// 2024-10-27T02:59:59+02:00 <nil>
	// 2024-10-27T02:00:01+01:00 <nil>
}
