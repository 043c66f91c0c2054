package bind

import (
	"unicode"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/pattern"
	"github.com/tyre/tyre/internal/plan"
)

// This file keeps an item that may be absent from being lost to its neighbours.
// For Port *int `port={}` and then Rest []string, "port=x" is a damaged port, and
// not the first of the rest.

// labelOf returns the literal text that the tag n begins with, if it is a label
// such as `port=` or `/* `. A word is none, or `T` would rule out the name Tom.
func labelOf(n *pattern.Node) (label *pattern.Node, hasLead bool) {
	lead, length := leadingText(n)
	if length < 2 || isLiteral(n) {
		return nil, length > 0
	}
	last := lead
	for len(last.Subs) > 0 {
		last = last.Subs[len(last.Subs)-1]
	}
	if char := last.Set[0]; unicode.IsLetter(char) || unicode.IsDigit(char) {
		return nil, true
	}
	return lead, true
}

// protectLabels keeps the items that could stand in the place of one with a
// label from beginning with that label, unless they have leading text of their own.
func protectLabels(items []orderedItem) {
	for i, item := range items {
		if item.label == nil || item.absent == nil {
			continue
		}
		notLabel, err := pattern.LookAround(item.label, false, true)
		if err != nil { // it has padding of any length
			continue
		}
		if i > 0 && items[i-1].isFiller {
			items[i-1].refuse(notLabel.Regex())
		}
		for j := i + 1; j < len(items) && items[j-1].absent != nil; j++ {
			if !items[j].hasLead {
				items[j].refuse(notLabel.Regex())
			}
		}
	}
}

// refuse puts an assertion before item, and if that is a filler, before each of its turns.
func (item *orderedItem) refuse(assertion *compile.Regex) {
	if !item.isFiller {
		item.present = plan.Sequence("", assertion, item.present)
		return
	}
	var beforeEachHole func(re *compile.Regex) *compile.Regex
	beforeEachHole = func(re *compile.Regex) *compile.Regex {
		if re.Op == compile.Group {
			return plan.Sequence("", assertion, re)
		}
		return plan.MapSubs(re, beforeEachHole)
	}
	item.present = beforeEachHole(item.present)
}

// starves reports whether item leaves nothing for the one that follows it.
func (item orderedItem) starves(next orderedItem, sep separator) bool {
	isProtected := item.isFiller && sep.isBlank && next.label != nil
	return item.takesAll && next.absent != nil && next.name != "_" && !isProtected
}
