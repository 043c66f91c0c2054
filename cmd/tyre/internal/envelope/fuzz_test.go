package envelope

import (
	"errors"
	"maps"
	"strings"
	"testing"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/internal/stream"
	"github.com/tyre/tyre/internal/stream/records"
)

// visible returns the printable ASCII of s. Joining may add or drop white space and byte order marks.
func visible(s string) string {
	return strings.Map(func(r rune) rune {
		if r <= ' ' || r > '~' {
			return -1
		}
		return r
	}, s)
}

// strays stands for the lines that have no envelope. No host has a line feed in its name.
var strays = streamName{host: "\n"}

// messagesByStream returns the visible text of each stream, from entries that are read one by one.
func messagesByStream(f *tyre.Format[any], file string) (texts map[streamName]string, readErr error) {
	texts = map[streamName]string{}
	for value, err := range f.NewDecoder(strings.NewReader(file)).All() {
		var bad *tyre.DecodeError
		switch {
		case errors.As(err, &bad):
			texts[strays] += visible(bad.Input)
		case err != nil:
			readErr = err
		default:
			e := newEntry(value)
			texts[e.stream] += visible(e.message)
		}
	}
	return texts, readErr
}

// FuzzUnwrapper checks that records come in the order of their first lines, and that no
// text is lost, doubled, reordered or moved to another stream.
func FuzzUnwrapper(f *testing.F) {
	outers := []*tyre.Format[any]{
		tyre.Must(tyre.Compile[formats.CRI]()).Any(),
		tyre.Must(tyre.Compile[formats.DockerJSON]()).Any(),
		tyre.Must(tyre.Compile[formats.Syslog5424]()).Any(),
	}
	inner := codecOf(tyre.Must(tyre.Literal[string](`\d.*`)))
	joining, err := records.NewJoining(inner.Value.Body, inner.Program)
	if err != nil {
		f.Fatal(err)
	}
	// A mutation seldom leaves a time whole, so @ stands for one.
	for i, seed := range []string{
		"@ stderr P 1 out of\n@ stdout F 2 ready\n@ stderr F  memory\nstray\n@ stderr F \tat a\n@ stdout P 3",
		`{"log":"1 a","stream":"stderr","time":"@"}` + "\n" + `{"log":"2\n b\n3\n","stream":"stdout","time":"@"}` + "\n" + `{"log":"\u00e9\n","stream":"stderr","time":"@"}`,
		"<14>1 @ h a - - -  1 a#012b\n<14>1 - h b 7 - [x y=\"z\"] 2\r\n\n<14>1 - h a - - -  #011c",
	} {
		f.Add(uint8(i), seed, false)
		f.Add(uint8(i), seed, true)
	}
	f.Fuzz(func(t *testing.T, which uint8, file string, isMultiline bool) {
		file = strings.ReplaceAll(file, "@", "2024-03-05T10:00:00Z")
		kind := int(which) % len(outers)
		want, wantErr := messagesByStream(outers[kind], file)

		config := stream.Config{Rules: records.Rules{Limit: window}, Workers: 1}
		if isMultiline {
			config.Rules.Joining = joining
		}
		u := &Unwrapper{Kind: Kinds[kind], Codec: codecOf(outers[kind]), Check: func(string) error { return nil }}
		got, line := map[streamName]string{}, 1
		err := u.Cutter(Years{})(strings.NewReader(file), config, func(r records.Record) bool {
			if r.Line < line {
				t.Errorf("the record of line %d follows that of line %d", r.Line, line)
			}
			line = r.Line
			name := strays
			if origin := u.Origin(); origin != nil {
				name = origin[0][0].stream
			}
			got[name] += visible(r.Text)
			return true
		})

		isEmpty := func(_ streamName, text string) bool { return text == "" }
		maps.DeleteFunc(got, isEmpty)
		maps.DeleteFunc(want, isEmpty)
		if !maps.Equal(got, want) || (err == nil) != (wantErr == nil) {
			t.Errorf("%q:\n got %q, %v\nwant %q, %v", file, got, err, want, wantErr)
		}
	})
}
