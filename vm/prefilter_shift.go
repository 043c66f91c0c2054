package vm

import (
	"unicode/utf8"

	"github.com/tyre/tyre/internal/base/charset"
)

// Every match of `(?i)(?:warn|error) \d+` holds no one text, but it does hold
// one of two strings of classes:
//
//	bucket 0   [Ww] [Aa] [Rr] [Nn] " "  \d   any  any
//	bucket 1   [Ee] [Rr] [Rr] [Oo] [Rr] " "  \d   any
//
// The shift-or algorithm looks for eight such strings of eight classes at once,
// with one load, shift and "or" for each byte. Further strings share a bucket,
// which then has the union of their classes.

const (
	numBuckets = 8
	bucketSize = 8
)

// A shiftOr finds the places where one of its buckets might fit. In its masks,
// bit 8*i+b is set if class i of bucket b lacks the character.
type shiftOr struct {
	masks   [utf8.RuneSelf]uint64
	pastEnd uint64 // the mask of what follows the input, which only "any" has
	atStart bool   // matches begin with the strings, rather than just hold them
}

// index returns an offset from from on before which no bucket fits, or -1 if none
// fits anywhere. It stops at any character beyond ASCII.
func (s *shiftOr) index(input string, from int) int {
	const lastClass = (1<<numBuckets - 1) << (numBuckets * (bucketSize - 1))
	misses := ^uint64(0)
	for pos := from; pos < len(input); pos++ {
		b := input[pos]
		if b >= utf8.RuneSelf {
			return max(pos-(bucketSize-1), from)
		}
		misses = misses<<numBuckets | s.masks[b]
		if misses < lastClass {
			return pos - (bucketSize - 1)
		}
	}
	for pos := len(input); pos < len(input)+bucketSize; pos++ {
		misses = misses<<numBuckets | s.pastEnd
		if misses < lastClass {
			return pos - (bucketSize - 1)
		}
	}
	return -1
}

// A bucket is a string of classes. Where its paths may have ended, the class is anything.
type bucket [bucketSize]charset.First

// chance estimates how likely b is to fit at a given place in a text.
func (b *bucket) chance() float64 {
	const commonCharacters = 40
	chance := 1.0
	for _, class := range b {
		chance *= min(float64(class.Size())/commonCharacters, 1)
	}
	return chance
}

const (
	// A scan costs about half of what a search does, so strings that most lines
	// hold are not worth it; and those that few lines hold are all as good.
	maxChance  = 1e-3
	goodChance = 1e-5

	maxShiftOrWork = 1 << 16 // in edges followed
)

// newShiftOr picks the rarest strings that follow one of the states that every
// match passes. It returns nil if all are common.
func newShiftOr(p *Program, required []int32) *shiftOr {
	w := newSuccessors(p, 0)
	var best *shiftOr
	least := maxChance
	for _, state := range required {
		buckets := w.bucketsAfter(state)
		if w.work > maxShiftOrWork {
			break
		}
		chance := 0.0
		for i := range buckets {
			chance += buckets[i].chance()
		}
		if chance < least {
			best, least = shiftOrOf(buckets), chance
			best.atStart = state == Start
		}
		if least < goodChance {
			break
		}
	}
	return best
}

func shiftOrOf(buckets *[numBuckets]bucket) *shiftOr {
	s := new(shiftOr)
	for b := range buckets {
		for i, class := range buckets[b] {
			bit := uint64(1) << (numBuckets*i + b)
			for c := range s.masks {
				if !class.Has(byte(c)) {
					s.masks[c] |= bit
				}
			}
			if !class.End {
				s.pastEnd |= bit
			}
		}
	}
	return s
}

// bucketsAfter returns what can be read after a state. Neighbouring branches
// share a bucket, as they tend to be alike.
func (w *successors) bucketsAfter(state int32) *[numBuckets]bucket {
	buckets := new([numBuckets]bucket)
	branches := w.next(state)
	for b := range buckets {
		states := branches[b*len(branches)/numBuckets : (b+1)*len(branches)/numBuckets]
		ended := false
		for i := range bucketSize {
			class := &buckets[b][i]
			for _, s := range states {
				if s == Accept {
					ended = true
				} else {
					*class = class.Or(w.program.states[s].class.first)
				}
			}
			if ended {
				*class = charset.Anything
			}
			states = w.next(states...)
		}
	}
	return buckets
}
