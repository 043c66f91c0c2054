package main

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/tyre/tyre"
)

// This file reads the values of flags.

func parseZone(name string) (*time.Location, error) {
	for _, layout := range []string{"-07:00", "-0700", "-07"} {
		if t, err := time.Parse(layout, name); err == nil {
			_, offset := t.Zone()
			return time.FixedZone(name, offset), nil
		}
	}
	zone, err := time.LoadLocation(name)
	if err != nil || name == "" {
		return nil, fmt.Errorf("--zone %q is not a time zone: give a name such as Europe/Berlin, an offset such as +02:00, UTC or Local", name)
	}
	return zone, nil
}

// referenceTime returns the time that puts every date without a year in the
// given year. The library takes dates up to a week after it.
func referenceTime(year int, zone *time.Location) (time.Time, error) {
	if year < 1000 || year > 9999 {
		return time.Time{}, fmt.Errorf("--year %d is not a year of four digits: write it in full, as in --year 2024", year)
	}
	const week = 7 * 24 * time.Hour
	return time.Date(year+1, time.January, 1, 0, 0, 0, 0, zone).Add(-week - time.Nanosecond), nil
}

// checkRecordStart has a Decoder of no input try the pattern, so that an error is the library's.
func checkRecordStart(pattern string) error {
	if pattern == "" {
		return errors.New("--record-start needs the pattern that a record begins with, as in --record-start '{:DateTime}'")
	}
	err := tyre.Must(tyre.Compile[string]()).NewDecoder(strings.NewReader(""), tyre.RecordStart(pattern)).Decode(new(string))
	if err == io.EOF {
		return nil
	}
	return err
}

func registerEncoding(cmd *cobra.Command, name *string) {
	cmd.Flags().StringVar(name, "encoding", "utf-8", "read text in the encoding `NAME`, such as latin1 or utf-16le")
}

// parseEncoding returns nil if cmd was given no --encoding. That differs from
// naming UTF-8, which turns off the guess at UTF-16.
func parseEncoding(cmd *cobra.Command, name string) (encoding.Encoding, error) {
	if !cmd.Flags().Changed("encoding") {
		return nil, nil
	}
	switch strings.ToLower(name) {
	case "ascii": // IANA does not list this spelling
		name = "us-ascii"
	case "cp932": // these are Microsoft's names for the supersets that x/text implements
		name = "shift_jis"
	case "cp936":
		name = "gbk"
	case "cp949", "ms949", "uhc":
		name = "euc-kr"
	case "cp950":
		name = "big5"
	case "utf-32le": // neither index supports UTF-32
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), nil
	case "utf-32be", "utf-32":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), nil
	}
	// IANA comes first because the web's Latin-1 and ASCII are Windows-1252.
	e, err := ianaindex.IANA.Encoding(name)
	if err != nil || e == nil {
		e, err = htmlindex.Get(name)
	}
	if err != nil || e == encoding.Replacement {
		return nil, fmt.Errorf("--encoding %q is not a known encoding: give a name such as latin1, windows-1252, shift_jis, gbk or utf-16le", name)
	}
	return e, nil
}

// maxRecordLimit fits an int everywhere, with room for a buffer to double.
const maxRecordLimit = 1 << 30

func parseMaxRecord(text string) (int, error) {
	digits := strings.TrimRight(text, "KMGiBkmgb")
	shifts := map[string]int{"": 0, "k": 10, "kib": 10, "m": 20, "mib": 20, "g": 30, "gib": 30}
	shift, known := shifts[strings.ToLower(text[len(digits):])]
	n, err := strconv.Atoi(digits)
	if !known || err != nil || n < 1 || n > maxRecordLimit>>shift {
		return 0, fmt.Errorf("--max-record %q is not a size up to 1GiB: give a number of bytes, KiB or MiB, as in --max-record 64MiB", text)
	}
	return n << shift, nil
}
