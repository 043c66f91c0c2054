package main

import (
	"regexp"
	"strings"

	"github.com/tyre/tyre"
)

type twoTexts struct{ A, B string }

// sameExpr gives tyre and regexp one expression, with groups named A and B, to
// match the whole of each input.
func sameExpr(expr string, inputs func() []string) func() ([]contestant, error) {
	return func() ([]contestant, error) {
		format, err := tyre.FromRegexp[twoTexts](expr)
		if err != nil {
			return nil, err
		}
		lines := inputs()
		return []contestant{
			decoding("tyre", lines, format.Unmarshal),
			decoding(baseline, lines, submatching(`^(?:`+expr+`)$`, func(m []string, v *twoTexts) error {
				*v = twoTexts{m[0], m[1]}
				return nil
			})).beatenBy(1),
		}, nil
	}
}

// matching compares Match with MatchString, on inputs of which only some match.
func matching(expr string, inputs func() []string) func() ([]contestant, error) {
	return func() ([]contestant, error) {
		format, err := tyre.FromRegexp[string](expr)
		if err != nil {
			return nil, err
		}
		re, lines := regexp.MustCompile(`^(?:`+expr+`)$`), inputs()
		return []contestant{
			decoding("tyre", lines, func(s string, ok *bool) error { *ok = format.Match(s); return nil }),
			decoding(baseline, lines, func(s string, ok *bool) error { *ok = re.MatchString(s); return nil }).beatenBy(1),
		}, nil
	}
}

func (g *generator) coinFlips(lo, hi int) string {
	return g.list(lo, hi, "", func() string { return g.pick("a", "b") })
}

func (g *generator) foreignWord() string {
	return g.pick("Größe", "überschritten", "données", "été", "соединение", "ошибка", "узел", "σφάλμα", "接続", "失敗しました", "请求", "연결", "server")
}

type fullName struct {
	Given  string `tyre:"\\pL+! "`
	Family string `tyre:"\\pL+"`
}

func (g *generator) name() string {
	return g.pick("Ana", "Smith", "José", "Müller", "Łukasz", "Nguyễn", "Ольга", "Иванов", "Νίκος", "محمد", "דוד", "田中", "さくら", "민준")
}

// hardWorkloads are the cases that tyre's quickest methods are not made for.
func hardWorkloads() []workload {
	// To find the 21st character from the end, a DFA needs 2^21 states.
	overflowing := generated(200, func(g *generator) string { return g.coinFlips(200, 800) + "a" + g.coinFlips(20, 20) })
	foreign := generated(lineCount, func(g *generator) string { return g.foreignWord() + ": " + g.list(3, 15, " ", g.foreignWord) })
	return []workload{
		// Every way to match the first alternative must fail before the second is tried.
		{name: "backtrack/exponential", contestants: sameExpr(`(?P<A>(?:a|aa)+b|a+)(?P<B>c\d+)`,
			generated(1000, func(g *generator) string { return strings.Repeat("a", g.between(40, 200)) + "c" + g.number(6) }))},
		// Each .* takes the whole line, and gives it back word by word.
		{name: "backtrack/greedy", contestants: sameExpr(`(?P<A>.*) .* .* .* .*: (?P<B>.*)`,
			generated(1000, func(g *generator) string { return g.words(5, 8, " ") + ": " + g.words(15, 40, " ") }))},
		{name: "empty-loop/words", contestants: sameExpr(`(?P<A>(?:\w*\s*)*);(?P<B>.*)`,
			generated(1000, func(g *generator) string { return g.message() + ";" + g.message() }))},
		{name: "empty-loop/nested", contestants: sameExpr(`(?P<A>(?:(?:a*)*|b?)*)(?P<B>\d+)`,
			generated(1000, func(g *generator) string { return g.coinFlips(20, 200) + g.number(6) }))},
		{name: "overflow/decode", contestants: sameExpr(`(?P<A>(?:a|b)*)a(?P<B>(?:a|b){20})`, overflowing)},
		{name: "overflow/decode-ambiguous", contestants: sameExpr(`(?P<A>(?:a|b|ab)*a(?:a|b){20}c|[ab]*?)(?P<B>a[ab]{20})`, overflowing)},
		{name: "overflow/match", contestants: matching(`(?:a|b)*a(?:a|b){20}`,
			generated(200, func(g *generator) string { return g.coinFlips(200, 800) }))},
		{name: "overflow/search", unit: "kB", contestants: searching(`(?P<A>a[ab]{20})(?P<B>[cd])`, false,
			generated(20, func(g *generator) string { return g.coinFlips(2000, 8000) + g.pick("c", "d") }))},
		{name: "overflow/search-loop", unit: "kB", contestants: searching(`(?P<A>(?:a|b)*)a(?P<B>(?:a|b){20})`, false, overflowing)},
		{name: "non-ascii/letters", contestants: sameExpr(`(?P<A>\pL+): (?P<B>[\pL ]+)`, foreign)},
		{name: "non-ascii/names", contestants: duel(5,
			generated(lineCount, func(g *generator) string { return g.name() + " " + g.name() }),
			submatching(`^(\pL+) (\pL+)$`, func(m []string, v *fullName) error {
				*v = fullName{m[0], m[1]}
				return nil
			}))},
		{name: "non-ascii/any", contestants: sameExpr(`(?P<A>.*?):\s+(?P<B>.*)`, foreign)},
		{name: "non-ascii/search", unit: "kB", contestants: searching(`(?i)(?P<A>ОШИБКА) (?P<B>\p{Han}+)`, false, foreign)},
		{name: "match", contestants: matching(`\d{4}-\d\d-\d\d \S+ \[\d+\] (?:WARN|ERROR) [\w.]+: .*`, headerLines)},
	}
}
