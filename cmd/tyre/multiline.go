package main

import (
	"slices"

	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/syntax/pattern"
)

// openEnded returns a valid pattern with the flag (?s) on the hole or repeated
// dot at its end, so that this takes the further lines of a record. An earlier
// hole that crossed lines could swallow a damaged record, and go on in the next.
// So `{level} {text}` becomes `{level} (?s:{text})`.
func openEnded(src string, dialect pattern.Dialect) string {
	// What cannot cross lines even after this has had the flag turned off.
	const flag = "(?s)"
	n, err := pattern.Parse(flag+src, dialect)
	if err != nil {
		return src
	}
	asWritten, err := pattern.Parse(src, dialect)
	if err != nil {
		return src
	}
	flagged := openEnds(asWritten)
	for _, end := range slices.Backward(openEnds(n)) {
		from, to := end.Pos-len(flag), end.End-len(flag)
		hasFlag := slices.ContainsFunc(flagged, func(open *pattern.Node) bool { return open.Pos == from })
		if !hasFlag {
			src = src[:from] + "(?s:" + src[from:to] + ")" + src[to:]
		}
	}
	return src
}

// openEnds returns the holes and repeated dots that n can end in, in order.
func openEnds(n *pattern.Node) (ends []*pattern.Node) {
	switch {
	case n.Op == pattern.Hole && n.DotAll:
		return []*pattern.Node{n}
	case n.Op == pattern.Concat:
		for _, sub := range slices.Backward(n.Subs) {
			// Such as $ or \s* may follow the end.
			ends = openEnds(sub)
			if len(ends) > 0 || sub.Marked || !sub.MatchesEmpty() {
				break
			}
		}
	case n.Op == pattern.Repeat && n.Max != 1:
		if sub := n.Subs[0]; sub.Op == pattern.Class && slices.Equal(sub.Set, charset.Any) {
			return n.Subs
		}
	default:
		for _, sub := range n.Subs {
			ends = append(ends, openEnds(sub)...)
		}
	}
	return ends
}
