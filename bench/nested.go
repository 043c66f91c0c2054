package main

import (
	"fmt"
	"strings"

	"github.com/tyre/tyre"
)

type withList struct {
	Name    string `tyre:"\\w+! "`
	Samples []int  `tyre:"\\d+!(,\\d+!)*"`
}

type endpoint struct {
	Host string `tyre:"[\\w.]+!:"`
	Port int    `tyre:"\\d+"`
}

type withStructs struct {
	From endpoint `tyre:"{} -> "`
	To   endpoint `tyre:"{} "`
	Note string   `tyre:".*"`
}

type withStructList struct {
	Upstreams []endpoint `tyre:"{}(, {})*"`
}

type withOptionals struct {
	Path  string  `tyre:"{:word} "`
	Bytes *int    `tyre:"(-|\\d+!)"`
	User  *string `tyre:"( user=\\w+!)?"`
}

type choice struct {
	tyre.OneOf
	Connect *endpoint `tyre:"connect {}"`
	Wait    *int      `tyre:"wait \\d+!"`
	Say     *string   `tyre:"say .*!"`
}

func (g *generator) endpoint() string { return g.words(1, 3, ".") + ":" + g.number(5) }

// nestedWorkloads should show one allocation for each slice or pointer that is set.
// Package regexp keeps only the last turn of a loop, so its users split lists themselves.
func nestedWorkloads() []workload {
	return []workload{
		{name: "nested/list", contestants: duel(5,
			generated(lineCount, func(g *generator) string {
				return g.word() + " " + g.list(1, 20, ",", func() string { return g.number(5) })
			}),
			submatching(`^(\w+) (\d+(?:,\d+)*)$`, func(m []string, v *withList) (err error) {
				*v = withList{m[0], make([]int, 0, strings.Count(m[1], ",")+1)}
				for sample := range strings.SplitSeq(m[1], ",") {
					v.Samples = append(v.Samples, atoi(sample, &err))
				}
				return err
			}))},
		{name: "nested/structs", noAllocs: true, contestants: duel(1,
			generated(lineCount, func(g *generator) string { return g.endpoint() + " -> " + g.endpoint() + " " + g.words(1, 6, " ") }),
			submatching(`^([\w.]+):(\d+) -> ([\w.]+):(\d+) (.*)$`, func(m []string, v *withStructs) (err error) {
				*v = withStructs{endpoint{m[0], atoi(m[1], &err)}, endpoint{m[2], atoi(m[3], &err)}, m[4]}
				return err
			}))},
		{name: "nested/list-of-structs", contestants: duel(7,
			generated(lineCount, func(g *generator) string { return g.list(1, 6, ", ", g.endpoint) }),
			submatching(`^([\w.]+:\d+(?:, [\w.]+:\d+)*)$`, func(m []string, v *withStructList) (err error) {
				v.Upstreams = make([]endpoint, 0, strings.Count(m[0], ",")+1)
				for upstream := range strings.SplitSeq(m[0], ", ") {
					host, port, _ := strings.Cut(upstream, ":")
					v.Upstreams = append(v.Upstreams, endpoint{host, atoi(port, &err)})
				}
				return err
			}))},
		{name: "nested/two-optionals", contestants: duel(8,
			generated(lineCount, func(g *generator) string {
				return fmt.Sprint(g.path(), " ", g.pick("-", g.number(6)), g.pick("", " user="+g.word()))
			}),
			submatching(`^(\S+) (?:-|(\d+))(?: user=(\w+))?$`, func(m []string, v *withOptionals) (err error) {
				*v = withOptionals{Path: m[0]}
				if m[1] != "" {
					v.Bytes = pointerTo(atoi(m[1], &err))
				}
				if m[2] != "" {
					v.User = &m[2]
				}
				return err
			}))},
		{name: "nested/choice", contestants: duel(8,
			generated(lineCount, func(g *generator) string {
				return g.pick("connect "+g.endpoint(), "wait "+g.number(5), "say "+g.message())
			}),
			submatching(`^(?:connect ([\w.]+):(\d+)|wait (\d+)|say (.*))$`, func(m []string, v *choice) (err error) {
				switch {
				case m[0] != "":
					*v = choice{Connect: &endpoint{m[0], atoi(m[1], &err)}}
				case m[2] != "":
					*v = choice{Wait: pointerTo(atoi(m[2], &err))}
				default:
					*v = choice{Say: &m[3]}
				}
				return err
			}))},
	}
}

func pointerTo[T any](v T) *T { return &v }
