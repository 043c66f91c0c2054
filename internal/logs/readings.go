package logs

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// This file puts the forms of times.go together: it finds the ways to read one
// time, and the fewest spellings that read all the times of a log.

// A reading is a layout, or the beginning of one, that fits the first n bytes of a text.
type reading struct {
	text, date string
	parts      Part
	n          int
}

// extend returns each reading of s, continued by each form that fits.
func extend(readings []reading, forms []*Spelling, s string) (longer []reading) {
	for _, r := range readings {
		for _, form := range forms {
			repeats := r.parts&form.parts&(Year|Zone) != 0
			if n, _ := form.read(s[r.n:]); n >= 0 && !repeats {
				next := reading{r.text + form.Layout, r.date, r.parts | form.parts, r.n + n}
				if form.Has(Day) {
					next.date = form.Layout
				}
				longer = append(longer, next)
			}
		}
	}
	return longer
}

// readingsOf returns the ways to read a time at the start of s, longest first.
func readingsOf(s string) []reading {
	if !mayBeginTime(s) {
		return nil
	}
	start := []reading{{}}
	dates := extend(extend(start, weekdayForms, s), dateForms, s)
	joined := extend(dates, plainJoins, s)
	times := slices.Concat(
		extend(slices.Concat(joined, extend(dates, looseJoins, s)), fullClocks, s),
		extend(start, compactForms, s),
		extend(start, loneClocks, s))
	times = append(extend(times, fractionForms, s), extend(joined, minuteClocks, s)...)
	times = extend(extend(times, zoneForms, s), yearForms, s)
	found := slices.DeleteFunc(slices.Concat(times, dates, extend(start, epochForms, s)), func(r reading) bool {
		return !r.plausible() || r.isCutShort(s[r.n:])
	})
	slices.SortStableFunc(found, func(a, b reading) int { return b.n - a.n })
	return found
}

// plausible rules out readings that any few numbers would have.
func (r reading) plausible() bool {
	named, fullYear := strings.Contains(r.date, "Jan"), strings.Contains(r.date, "2006")
	switch {
	case r.parts&Clock == 0: // 2024-03-05, but not 03-05 or 20240305
		return r.parts == Epoch || fullYear && r.date != "20060102"
	case strings.Contains(r.text, " 2006") && !named && !fullYear: // the pid of 03-05 10:00:00 2024
		return false
	}
	// 03-05 10:00:00, Mar 5 10:00 and 0305/100000, but not the address 10.11.12.13.14
	return named || fullYear || strings.Contains(r.text, ":04") && r.parts&Seconds != 0 || r.date == "" ||
		r.parts&Year != 0 && r.parts&Seconds != 0 || strings.HasPrefix(r.text, "0102/150405")
}

// isCutShort reports whether rest goes on with what r has read, as it does in a
// word, or in the hardware address 00:11:22:33:44:55.
func (r reading) isCutShort(rest string) bool {
	isAddress := r.date == "" && r.parts != Epoch && strings.HasPrefix(rest, ":") && count(rest[1:], isAlphanumeric) == len("33")
	return rest != "" && isAlphanumeric(rest[0]) || isAddress
}

// mayBeginTime spares most words and numbers the search through all forms.
func mayBeginTime(s string) bool {
	if digits := countDigits(s); digits > 0 {
		return digits >= len("240305") || digits < len(s)
	}
	return len(s) > len("Jan") && timeWords.has(s[:len("Jan")])
}

// Spellings are those of a log's times.
type Spellings struct {
	Of map[string]*Spelling // by the text of the time

	// Rivals has, for a spelling such as 01/02/2006, the other orders of its
	// numbers that read the same times.
	Rivals map[*Spelling][]*Spelling
}

// Spell finds few spellings that read all times, by taking again and again the
// one that reads most of those left. A time is left out if it needs another
// order of day and month than the rest, since one of the two would be a misreading.
func Spell(times []string) Spellings {
	var candidates []*Spelling
	for _, text := range times {
		for _, r := range readingsOf(text) {
			if r.n == len(text) && !slices.ContainsFunc(candidates, func(sp *Spelling) bool { return sp.Layout == r.text }) {
				candidates = append(candidates, newSpelling(r.text, r.date))
			}
		}
	}
	found := Spellings{map[string]*Spelling{}, map[*Spelling][]*Spelling{}}
	for len(candidates) > 0 {
		unread := func(sp *Spelling) int { return len(times) - len(filter(times, sp.reads)) }
		best := slices.MinFunc(candidates, func(a, b *Spelling) int { return unread(a) - unread(b) })
		read := filter(times, best.reads)
		if len(read) == 0 {
			break
		}
		orders := best.orders(read)
		best, found.Rivals[orders[0]] = orders[0], orders[1:]
		for _, text := range read {
			found.Of[text] = best
		}
		times = filter(times, func(text string) bool { return found.Of[text] == nil })
		candidates = filter(candidates, func(sp *Spelling) bool {
			return sp.Date == best.Date || !slices.Contains(ordersOf(best.Date), sp.Date)
		})
	}
	return found
}

func (sp *Spelling) reads(text string) bool {
	n, _ := sp.read(text)
	return n == len(text)
}

// orders returns sp with each order of its date that reads all times. The one
// that keeps them within the fewest days is first.
func (sp *Spelling) orders(times []string) (orders []*Spelling) {
	if sp.Date == "" {
		return []*Spelling{sp}
	}
	spans := map[*Spelling]int{}
	for _, date := range ordersOf(sp.Date) {
		other := newSpelling(strings.Replace(sp.Layout, sp.Date, date, 1), date)
		if !all(times, other.reads) {
			continue
		}
		earliest, latest := math.MaxInt, 0
		for _, text := range times {
			_, day := other.read(text)
			earliest, latest = min(earliest, day), max(latest, day)
		}
		orders, spans[other] = append(orders, other), latest-earliest
	}
	slices.SortStableFunc(orders, func(a, b *Spelling) int { return cmp.Compare(spans[a], spans[b]) })
	return orders
}

// Format returns the spelling as a hole names it.
func (sp *Spelling) Format() string {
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
	"01", "%m", "02", "%d", "_2", "%e", "15", "%-H", "04", "%M", "05", "%S", "1", "%-m", "2", "%-d", "3", "%-I", "4", "%-M", "5", "%-S")

// Opening returns the pattern of the spelling as far as its seconds. At the
// start of a line a date with its year is enough, and catches a line cut short.
func (sp *Spelling) Opening(startsLine bool) string {
	if sp.Has(Epoch) {
		return fmt.Sprintf(`\d{%d}`, epochDigits[sp.Layout])
	}
	if startsLine && strings.HasPrefix(sp.Layout, sp.Date) && strings.Contains(sp.Date, "2006") && sp.Date != "20060102" {
		return "{:" + sp.Date + "}"
	}
	text := ""
	for _, e := range sp.elements {
		text += e.text
		if e.part == Seconds {
			break
		}
	}
	return "{:" + text + "}"
}
