package infer

import (
	"cmp"
	"slices"
)

// The search is a beam search over lists of columns, which grow from the left.
const (
	beamWidth  = 5 // for each class of candidate
	maxColumns = 64

	// patience is how many columns may pass without a better score. A plain
	// word loses bits, and some logs have five before their level.
	patience = 7

	// probeCount lines propose the columns, and weed them out before all lines
	// score the finalists. The spellings of one time must not take every place.
	probeCount      = 24
	finalists       = 9
	finalistsOfKind = 5
)

// A candidate is a list of columns, with how far it has read in each line.
type candidate struct {
	parent *candidate
	column column
	context
	lines []progress

	saved   float64 // by the columns
	score   float64 // the same, less the cost of starting the message here
	best    float64 // of the scores of this candidate and its parents
	stalled int     // columns since that one
}

// progress is what a candidate has made of one line.
type progress struct {
	offset int32 // or misfit or ended
	saved  bits
	cut    bits // the cost of starting the message at offset
	words  int  // plain ones, read since the line's time or level
}

const (
	misfit = -1
	ended  = -2
)

type searcher struct {
	lines   []string
	layouts map[string]*layout
}

// search returns the list of columns with the highest score, which may be empty.
func search(lines []string) *candidate {
	s := searcher{lines, map[string]*layout{}}
	best := &candidate{lines: make([]progress, len(lines))}
	beam := []*candidate{best}
	for range maxColumns {
		var next []*candidate
		for _, parent := range beam {
			next = append(next, s.children(parent)...)
		}
		for _, c := range next {
			if c.bracket == 0 && c.score > best.score {
				best = c
			}
		}
		// If nearly all lines begin with a time, other readings of it are a waste of work.
		if slices.ContainsFunc(next, (*candidate).opensWithTime) {
			next = slices.DeleteFunc(next, func(c *candidate) bool { return !c.hasTime })
		}
		beam = narrow(next)
	}
	return best
}

// narrow keeps the best candidates that differ in what they have read. They
// compete only with their like: one that has yet to reach the time is far
// behind one that has, more so within a bracket, which saves nothing until it
// closes. And an optional column can always be added at little cost.
func narrow(candidates []*candidate) (beam []*candidate) {
	slices.SortStableFunc(candidates, func(a, b *candidate) int { return cmp.Compare(b.saved, a.saved) })
	type class struct{ hasTime, optional, inBracket bool }
	kept := map[class]int{}
	for _, c := range candidates {
		like := class{c.hasTime, c.column.optional, c.bracket != 0 && !c.hasTime}
		if kept[like] < beamWidth && c.stalled <= patience && !slices.ContainsFunc(beam, c.sameState) {
			kept[like]++
			beam = append(beam, c)
		}
	}
	return beam
}

func (c *candidate) opensWithTime() bool {
	if c.columnCount != 1 || !c.hasTime {
		return false
	}
	misfits := 0
	for _, p := range c.lines {
		if p.offset == misfit {
			misfits++
		}
	}
	return misfits*10 < len(c.lines)
}

func (c *candidate) sameState(other *candidate) bool {
	return c.context == other.context &&
		slices.EqualFunc(c.lines, other.lines, func(a, b progress) bool { return a.offset == b.offset })
}

// children returns parent with each of the best columns that can follow it.
func (s *searcher) children(parent *candidate) (children []*candidate) {
	var open []int // the lines that have more to read
	for i, p := range parent.lines {
		if p.offset >= 0 {
			open = append(open, i)
		}
	}
	p := proposer{context: parent.context, layouts: s.layouts, seen: map[column]bool{}}
	probes := spread(open, probeCount)
	for _, i := range probes {
		p.propose(s.lines[i][parent.lines[i].offset:])
	}

	type trial struct {
		column
		gain float64
	}
	var trials []trial
	for _, c := range p.columns {
		if parent.allows(&c) {
			trials = append(trials, trial{c, s.try(parent, &c, probes)})
		}
	}
	slices.SortStableFunc(trials, func(a, b trial) int { return cmp.Compare(b.gain, a.gain) })
	var ofKind [textValue + 1]int
	chosen := 0
	for _, t := range trials {
		if chosen < finalists && ofKind[t.kind] < finalistsOfKind {
			chosen++
			ofKind[t.kind]++
			children = append(children, s.extend(parent, t.column, open)...)
		}
	}
	return children
}

// spread returns at most n items, from all parts of a list. The step is
// irregular, so that it does not keep time with lines that alternate.
func spread[T any](items []T, n int) []T {
	if len(items) <= n {
		return items
	}
	picked := make([]T, n)
	for i := range picked {
		from, to := i*len(items)/n, (i+1)*len(items)/n
		picked[i] = items[from+i*(i+1)/2%(to-from)]
	}
	return picked
}

// step reads c in line i, and returns the progress after it.
func (s *searcher) step(score *scorer, i int, p progress) (_ progress, ok bool) {
	found, ok := score.scan(s.lines[i][p.offset:])
	if !ok {
		return p, false
	}
	saved, cut, ok := score.score(&found, p.cut)
	if found.last && !score.hasLevel && (cut == afterTokenCost || !score.hasTime && score.kind < wordValue) {
		cut = 0 // there is no message to start
	}
	switch {
	case score.isAnchor(score.column):
		p.words = 0
	case p.words >= sentenceWords && (score.hasLevel || score.hasLetter || score.label != ""):
		saved = min(saved, -1)
	}
	next := progress{p.offset + int32(found.length), p.saved + saved, cut, p.words}
	if found.last {
		next.offset = ended
	}
	if score.mayBeginSentence(&found) {
		next.words++
	}
	return next, ok
}

// try estimates what c gains in some lines, if those that lack it pay a little.
func (s *searcher) try(parent *candidate, c *column, lines []int) (gain float64) {
	score := newScorer(&parent.context, c)
	for _, i := range lines {
		if next, ok := s.step(&score, i, parent.lines[i]); ok {
			gain += float64(next.saved - parent.lines[i].saved)
		} else {
			gain -= float64(afterWordCost)
		}
	}
	return gain
}

// extend returns parent with c as a required column, and if some lines lack
// it or end with it, also as one that lets them.
func (s *searcher) extend(parent *candidate, c column, open []int) (children []*candidate) {
	score := newScorer(&parent.context, &c)
	read := slices.Clone(parent.lines)
	var lacking, ending []int
	for _, i := range open {
		next, ok := s.step(&score, i, read[i])
		if !ok {
			lacking = append(lacking, i)
			continue
		}
		if read[i] = next; next.offset == ended {
			ending = append(ending, i)
		}
	}
	fitting := len(open) - len(lacking)
	if fitting == 0 {
		return nil
	}

	// Neither the time nor half of a bracket can be left out.
	canLack := len(lacking) > 0 && parent.columnCount > 0 && parent.after(&c).bracket == parent.bracket &&
		c.kind != noValue && c.kind != timeValue && !(c.kind == levelValue && parent.hasLetter)
	// Lines that end after a varying number of words are sentences.
	canEnd := len(ending) == fitting || len(ending) > 0 && c.kind != phraseValue && (score.marked || c.kind != wordValue)
	for _, optional := range []bool{false, true} {
		for _, mayEnd := range []bool{false, true} {
			if optional && !canLack || mayEnd && !canEnd || !mayEnd && len(ending) == fitting {
				continue
			}
			c.optional, c.mayEnd = optional, mayEnd
			child := &candidate{parent: parent, column: c, context: parent.after(&c), lines: slices.Clone(read)}
			child.charge(&score, open, lacking, ending)
			s.addUp(child)
			children = append(children, child)
		}
	}
	return children
}

// charge pays for the lines that lack the new column or end with it.
func (c *candidate) charge(score *scorer, open, lacking, ending []int) {
	pay := func(lines []int, cost bits) {
		for _, i := range lines {
			c.lines[i].saved -= cost
		}
	}
	drop := func(lines []int) {
		for _, i := range lines {
			c.lines[i] = progress{offset: misfit}
			if c.parent.hasTime || c.parent.hasLevel {
				c.lines[i].saved = -strayCost
			}
		}
	}
	if c.column.mayEnd && len(ending)+len(lacking) < len(open) {
		pay(open, presentCost)
		pay(ending, absentCost)
	}
	if c.column.optional {
		pay(open, presentCost)
		pay(lacking, absentCost)
		if score.prosaic { // "error" in some lines may be one value of a column of words
			pay(lacking, afterAbsentCost)
		}
		for _, i := range lacking {
			c.lines[i].cut = max(c.lines[i].cut, score.afterAbsent())
		}
	} else {
		drop(lacking)
	}
	if !c.column.mayEnd {
		drop(ending)
	}
}

// addUp works out the score of c from its lines.
func (s *searcher) addUp(c *candidate) {
	c.saved = -float64(columnCost) * float64(c.columnCount)
	cuts := 0.0
	for i, p := range c.lines {
		c.saved += float64(p.saved)
		cuts += float64(p.cut)
		if p.offset >= 0 && startsWithSeparator(s.lines[i][p.offset:]) {
			cuts += float64(atSeparatorCost)
		}
	}
	c.score = c.saved - cuts
	c.best, c.stalled = c.score, 0
	if c.score <= c.parent.best {
		c.best, c.stalled = c.parent.best, c.parent.stalled+1
	}
}
