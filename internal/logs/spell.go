package logs

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Spell returns a spelling for each of a log's times, by its text. It takes again
// and again the one that reads most of those left. After that come the other orders
// of day and month that read as many. No time gets another order than the rest, since
// one of the two would be a misreading.
func Spell(times []string) map[string][]Spelling {
	type use struct {
		candidate
		text string
	}
	var uses []use
	for _, text := range times {
		for _, c := range filter(timesAt(text), func(c candidate) bool { return c.n == len(text) }) {
			uses = append(uses, use{c, text})
		}
	}
	days := func(group []use) int64 {
		byDay := func(a, b use) int { return a.day.Compare(b.day) }
		return slices.MaxFunc(group, byDay).day.Unix() - slices.MinFunc(group, byDay).day.Unix()
	}
	spellings := map[string][]Spelling{}
	for len(uses) > 0 {
		groups := groupBy(uses, func(u use) string { return u.Layout })
		best := groups[0][0]
		orders := filter(groups, func(g []use) bool {
			return len(g) == len(groups[0]) && areOrders(best.date, g[0].date) && strings.Replace(g[0].Layout, g[0].date, best.date, 1) == best.Layout
		})
		// The order that keeps the times within the fewest days is the likeliest.
		slices.SortStableFunc(orders, func(a, b []use) int { return cmp.Compare(days(a), days(b)) })
		var choices []Spelling
		for _, group := range orders {
			choices = append(choices, group[0].Spelling)
		}
		for _, u := range orders[0] {
			spellings[u.text] = choices
		}
		uses = filter(uses, func(u use) bool {
			date, chosen := unpadded.Replace(u.date), unpadded.Replace(choices[0].date)
			return spellings[u.text] == nil && (date == chosen || !areOrders(date, chosen) && !areOrders(u.date, best.date))
		})
	}
	return spellings
}

var unpadded = strings.NewReplacer("01", "1", "02", "2")

// areOrders reports whether two forms of a date differ at most in the order of their numbers.
func areOrders(a, b string) bool {
	return a == b || slices.ContainsFunc(dateOrders, func(row []string) bool { return slices.Contains(row, a) && slices.Contains(row, b) })
}

// Format returns the spelling as a hole names it.
func (sp Spelling) Format() string {
	switch {
	case sp.Layout == "2006-01-02T15:04:05Z07:00":
		return "RFC3339"
	case strings.Contains(sp.Layout, unpaddedMillis):
		return toStrftime.Replace(sp.Layout)
	}
	return sp.Layout
}

var toStrftime = strings.NewReplacer("Z07:00", "%z", "Z0700", "%z", "Z07", "%z", "MST", "%Z",
	"January", "%B", "Jan", "%b", "Monday", "%A", "Mon", "%a", "PM", "%p", "pm", "%p", "2006", "%Y", "06", "%y",
	"01", "%m", "02", "%d", "_2", "%e", "1504", "%H%M", "15", "%-H", "04", "%M", "05", "%S", "1", "%-m", "2", "%-d", "3", "%-I", "4", "%-M", "5", "%-S")

// Opening returns the pattern of the spelling as far as its seconds. At the
// start of a line a date with its year is enough, and catches a line cut short.
func (sp Spelling) Opening(startsLine bool) string {
	for digits, layout := range epochs {
		if layout == sp.Layout {
			return fmt.Sprintf(`\d{%d}`, digits)
		}
	}
	switch {
	case startsLine && strings.HasPrefix(sp.Layout, sp.date) && strings.Contains(sp.date, "2006") && sp.date != "20060102":
		return "{:" + sp.date + "}"
	case sp.Has(Seconds):
		return "{:" + sp.Layout[:strings.LastIndexByte(sp.Layout, '5')+1] + "}"
	}
	return "{:" + sp.Layout + "}"
}
