package main

import (
	"fmt"
	"strings"
	"time"

	"github.com/tyre/tyre"
)

// literalDuel is like duel, for a pattern in place of T's own format.
func literalDuel[T any](target float64, pattern string, inputs func() []string, withRegexp func(string, *T) error) func() ([]contestant, error) {
	return func() ([]contestant, error) {
		format, err := tyre.Literal[T](pattern)
		if err != nil {
			return nil, err
		}
		lines := inputs()
		return []contestant{decoding("tyre", lines, format.Unmarshal), decoding(baseline, lines, withRegexp).beatenBy(target)}, nil
	}
}

// mapWorkloads have regexp's side fill the same map, made at its full size.
func mapWorkloads() []workload {
	const sixColumns = `^(\S+) (\S+) (\S+) (\S+) (\d+) (.*)$`
	keys := [...]string{"time", "client", "method", "path", "status", "message"}
	lines := generated(lineCount, func(g *generator) string {
		return fmt.Sprintf("%s %s %s %s %s %s", g.now(time.RFC3339), g.address(), g.method(), g.path(), g.status(), g.message())
	})
	return []workload{
		{name: "map/six-keys", contestants: literalDuel(8, `{time:word} {client:word} {method:word} {path:word} (?<status>\d+) (?<message>.*)`, lines,
			submatching(sixColumns, func(m []string, v *map[string]string) error {
				*v = make(map[string]string, len(keys))
				for i, key := range keys {
					(*v)[key] = m[i]
				}
				return nil
			}))},
		{name: "map/six-keys-any", contestants: literalDuel(1, `{time:word} {client:word} {method:word} {path:word} {status:int} {message}`, lines,
			submatching(sixColumns, func(m []string, v *map[string]any) (err error) {
				*v = map[string]any{"time": m[0], "client": m[1], "method": m[2], "path": m[3], "status": int64(atoi(m[4], &err)), "message": m[5]}
				return err
			}))},
		{name: "map/pairs", contestants: literalDuel(1, `\w+!=\w+!( \w+!=\w+!)*`,
			generated(lineCount, func(g *generator) string {
				return g.list(10, 10, " ", func() string { return g.word() + "=" + g.number(6) })
			}),
			submatching(`^(\w+=\w+(?: \w+=\w+)*)$`, func(m []string, v *map[string]string) error {
				*v = make(map[string]string, strings.Count(m[0], "="))
				for pair := range strings.SplitSeq(m[0], " ") {
					key, value, _ := strings.Cut(pair, "=")
					(*v)[key] = value
				}
				return nil
			}))},
	}
}
