package main

import (
	"fmt"
	"strconv"

	"github.com/tyre/tyre"
)

func marshalWorkloads(log []string) []workload {
	return []workload{{name: "marshal", contestants: func() ([]contestant, error) {
		format, err := tyre.Compile[access]()
		if err != nil {
			return nil, err
		}
		records := make([]access, len(log))
		for i, line := range log {
			if err := format.Unmarshal(line, &records[i]); err != nil {
				return nil, err
			}
		}
		writing := func(name string, write func(access) (string, error)) contestant {
			return yielding(name, len(records), func(yield func(string)) {
				for _, record := range records {
					line, _ := write(record) // a failure gives no text, so the contestants would disagree
					yield(line)
				}
			})
		}
		return []contestant{writing("tyre", format.Marshal), writing("fmt.Sprintf", sprintfAccess).beatenBy(1)}, nil
	}}}
}

// sprintfAccess checks nothing, whereas Marshal also sees that its line reads back.
func sprintfAccess(v access) (string, error) {
	size := "-"
	if v.Bytes != 0 {
		size = strconv.Itoa(v.Bytes)
	}
	return fmt.Sprintf(`%s %s %s [%s] "%s %s %s" %d %s "%s" "%s"`,
		v.Host, v.Ident, v.User, v.Time.Format(accessLayout), v.Method, v.Path, v.Protocol, v.Status, size, v.Referer, v.Agent), nil
}
