package main

import (
	"bufio"
	"slices"
	"strings"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
)

// streaming returns the contestant that reads the lines of text with a Decoder.
func streaming[T any](name string, format *tyre.Format[T], text string, opts ...tyre.DecoderOption) contestant {
	return yielding(name, strings.Count(text, "\n")+1, func(yield func(T)) {
		for v, err := range format.NewDecoder(strings.NewReader(text), opts...).All() {
			if err == nil {
				yield(v)
			}
		}
	})
}

func streamWorkloads(log []string) []workload {
	return []workload{
		{name: "stream/access", contestants: func() ([]contestant, error) {
			format, err := tyre.Compile[access]()
			text := strings.Join(log, "\n")
			return []contestant{
				streaming("tyre", format, text),
				yielding(baseline, len(log), func(yield func(access)) {
					var v access
					lines := bufio.NewScanner(strings.NewReader(text))
					for lines.Buffer(nil, len(text)+1); lines.Scan(); {
						if regexpAccess(lines.Text(), &v) == nil {
							yield(v)
						}
					}
				}).beatenBy(17),
			}, err
		}},
		{name: "workers/access", cores: 2, contestants: twoWorkers[access](log)},
		{name: "workers/apache-combined", cores: 2, contestants: twoWorkers[formats.ApacheCombined](log)},
		{name: "workers/slow-format", cores: 2, contestants: twoWorkers[slowLine](log)},
	}
}

// A slowLine takes some microseconds, because its repeat can match nothing. Copying
// lines and collecting them is then a small part of the work, as it is not above.
type slowLine struct {
	Words string `tyre:"((\\S*\\s*)*)!\""`
	Rest  string `tyre:".*"`
}

func twoWorkers[T any](log []string) func() ([]contestant, error) {
	return func() ([]contestant, error) {
		format, err := tyre.Compile[T]()
		const enoughLines = 40_000 // for starting and stopping the workers not to count
		text := strings.Join(slices.Repeat(log, (enoughLines+len(log)-1)/len(log)), "\n")
		return []contestant{
			streaming("Workers(2)", format, text, tyre.Workers(2)),
			streaming("one worker", format, text).beatenBy(1.7),
		}, err
	}
}
