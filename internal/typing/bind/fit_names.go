package bind

import (
	"reflect"
	"slices"

	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file is rule 10: a name picks a field or key. Each name has a receiver. The
// pattern is cut into the longest stretches that have only one name, and the other
// rules deliver each to its receiver. For a struct{ Host string; Code []int },
//
//	{host}( {code}(,{code})*)?
//
// has the stretches `{host}` and `( {code}(,{code})*)?`. A name may have several, so
// rule 2 is applied at the end, to the sum of what they yield.

// A namedFit is the state of filling one struct or map by names.
type namedFit struct {
	*fitter
	whole     *shape
	of        *typeInfo
	byName    map[string]*receiver
	receivers []*receiver          // in the order of the pattern, without ignored
	ignored   *receiver            // stands for the names that fit no field
	sole      map[*shape]*receiver // the one receiver of all the marks in a part, if so
}

// A tally says how many values each receiver gets.
type tally map[*receiver]occurs

var dynamicMap = plan.TypeFor[map[string]any]()

// byNames returns the value of t that the named marks in s fill.
func (f *fitter) byNames(s *shape, t *typeInfo) (*value, *Error) {
	nf := namedFit{fitter: f, whole: s, of: t, byName: map[string]*receiver{}, ignored: new(receiver), sole: map[*shape]*receiver{}}
	if t.form == dynamic {
		nf.of = t.table.info(dynamicMap)
	}
	if err := nf.resolve(s); err != nil {
		return nil, err
	}
	body, yields, err := nf.read(s, once)
	if err != nil {
		return nil, err
	}
	for _, r := range nf.receivers {
		if err := f.checkCount(r, yields[r], r.first, nil); err != nil {
			return nil, err.within(r)
		}
	}
	return &value{kind: namedFrame, of: t, receivers: nf.receivers, body: body}, nil
}

// resolve finds the receiver of each mark in s, and fills in nf.sole.
func (nf *namedFit) resolve(s *shape) *Error {
	isMixed := false // the marks in s have several receivers
	if s.kind == valueShape {
		r, err := nf.receiverOf(s)
		if err != nil {
			return err
		}
		// The marks in `(?<request>{method} {path})` fill fields beside Request,
		// unless that is a struct or a map, and takes them itself.
		isMixed = s.keepsNames() && (r == nf.ignored || !r.elem.takesNestedNames())
		if !isMixed {
			nf.sole[s] = r
			return nil
		}
	}
	var previous *receiver
	for _, sub := range partsOf(s.subs) {
		if err := nf.resolve(sub); err != nil {
			return err
		}
		r := nf.sole[sub]
		isMixed = isMixed || r == nil || previous != nil && r != previous
		previous = r
	}
	if !isMixed {
		nf.sole[s] = previous
	}
	return nil
}

// takesNestedNames is takesNames without the structs that take a mark's text by UnmarshalText.
func (t *typeInfo) takesNestedNames() bool {
	return t.takesNames() && (t.bare().form == tuple || t.bare().form == entries)
}

func (nf *namedFit) receiverOf(mark *shape) (*receiver, *Error) {
	name := mark.node.Name
	if r := nf.byName[name]; r != nil {
		return r, nil
	}
	r, err := nf.newReceiver(mark)
	if err != nil {
		return nil, err
	}
	if r != nf.ignored && !slices.Contains(nf.receivers, r) {
		nf.receivers = append(nf.receivers, r)
	}
	nf.byName[name] = r
	return r, nil
}

// newReceiver returns the receiver of a name that has not occurred yet. It may be that
// of an earlier name, since {client_ip} and {ClientIP} name the same field.
func (nf *namedFit) newReceiver(mark *shape) (*receiver, *Error) {
	table := nf.of.table
	var r *receiver
	if nf.of.Kind() == reflect.Map {
		r = receiverFor(table.info(nf.of.Elem()), mark.node.Name, nf.whole)
		r.name, r.keyed = mark.node.Name, true
	} else {
		found, err := findPath(nf.of, mark.node.Name)
		switch {
		case found == nil && err == nil && table.IgnoreUnknownNames:
			return nf.ignored, nil
		case found == nil && err == nil:
			return nil, mendable(nf.errorf(mark.node.Pos, "pattern %s names %s, but %v", nf.quoted(), mark.node.Name, noSuchField(nf.of, mark.node.Name)))
		case err != nil:
			return nil, nf.errorf(mark.node.Pos, "%v", err)
		}
		for _, other := range nf.receivers {
			shared := min(len(other.path), len(found.path))
			switch {
			case slices.Equal(other.path, found.path):
				return other, nil
			case slices.Equal(other.path[:shared], found.path[:shared]):
				return nil, nf.errorf(mark.node.Pos, "the marks for %s and %s would both write the same field, since one is embedded in the other: keep one", other.name, found.name)
			}
		}
		r = receiverFor(table.info(found.Type), mark.node.Name, nf.whole)
		r.name, r.path, r.owner, r.field = found.name, found.path, found.owner, &found.field
		if found.malformed {
			return nil, malformedTag(found.field).within(r)
		}
	}
	r.first, r.isCapture = mark.node, table.Captures
	if mark.keepsNames() && r.of.takesNames() {
		r.takeWhole()
	} else if err := r.of.measure(); err != nil {
		return nil, nf.errorf(0, "%v", err).within(r)
	}
	return r, nil
}

// read returns the reading of s, and how many values it gives to each receiver.
func (nf *namedFit) read(s *shape, outer occurs) (*reading, tally, *Error) {
	switch {
	case s.kind == unitShape:
		return &reading{unkept: []*shape{s}}, nil, nil
	case nf.sole[s] != nil:
		return nf.readStretch(s.items(), nf.sole[s], outer)
	case s.kind == valueShape:
		return nf.readNested(s, outer)
	case s.kind == sequenceShape:
		return nf.readSequence(s.subs, outer)
	}
	// What is left is a choice or a repeat with several names in it.
	times := timesOf(s.node)
	rd := &reading{node: s.node}
	total := tally{}
	branches := map[*receiver]int{} // how many of them give a value to each
	for _, sub := range s.subs {
		branch, yields, err := nf.read(sub, outer.times(times))
		if err != nil {
			return nil, nil, err
		}
		rd.subs = append(rd.subs, branch)
		for r, o := range yields {
			if branches[r] > 0 {
				o = o.or(total[r])
			}
			total[r] = o
			branches[r]++
		}
	}
	for r, o := range total {
		if s.kind != choiceShape {
			total[r] = o.times(times)
		} else if branches[r] < len(s.subs) { // `{a}|{b}` may give A nothing
			total[r] = o.or(occurs{})
		}
	}
	return rd, total, nil
}

func (nf *namedFit) readSequence(items []*shape, outer occurs) (*reading, tally, *Error) {
	rd := new(reading)
	total := tally{}
	for len(items) > 0 {
		var sub *reading
		var yields tally
		var err *Error
		n := 1
		switch r := nf.sole[items[0]]; {
		case r != nil: // text that is not kept goes with the name before it, as it would in a tag
			for n < len(items) && (items[n].kind == unitShape || nf.sole[items[n]] == r) {
				n++
			}
			sub, yields, err = nf.readStretch(items[:n], r, outer)
		case items[0].kind == unitShape:
			n = leadingUnits(items)
			sub = &reading{unkept: items[:n]}
		default:
			sub, yields, err = nf.read(items[0], outer)
		}
		if err != nil {
			return nil, nil, err
		}
		for r, o := range yields {
			total[r] = total[r].plus(o)
		}
		rd.subs = append(rd.subs, sub)
		items = items[n:]
	}
	return rd, total, nil
}

// readStretch reads items whose marks are all for r.
func (nf *namedFit) readStretch(items []*shape, r *receiver, outer occurs) (*reading, tally, *Error) {
	if r == nf.ignored {
		return &reading{unkept: items}, nil, nil
	}
	rd, err := nf.deliver(items, r, outer)
	if err != nil {
		return nil, nil, nf.explain(err, items, r).within(r)
	}
	return named(r.name, rd), tally{r: rd.yields}, nil
}

// readNested reads a kept part that fills one field with its text, and others
// with the marks inside it.
func (nf *namedFit) readNested(s *shape, outer occurs) (*reading, tally, *Error) {
	r := nf.byName[s.node.Name]
	if inside := r.looksInto(s, outer); inside != nil {
		if err := nf.resolve(inside); err != nil {
			return nil, nil, err
		}
		return nf.read(inside, outer)
	}
	body, yields, err := nf.read(s.subs[0], outer)
	if err != nil || r == nf.ignored {
		return body, yields, err
	}
	v := &value{kind: markValue, of: r.elem, items: []*shape{s}, nested: body}
	if r.takesOccurrences() {
		v.kind, v.of = occurrence, r.of
	}
	if yields == nil {
		yields = tally{}
	}
	yields[r] = yields[r].plus(once)
	return put(r, v), yields, nil
}

// keptAroundNames makes the smallest part of n that holds all its marks one kept
// part, so that a pointer or a slice can receive the struct that they make up:
// `({k}={v};)*` is read as a repeat of structs.
func keptAroundNames(n *pattern.Node) *pattern.Node {
	isMarked := func(sub *pattern.Node) bool { return sub.Marked }
	at := slices.IndexFunc(n.Subs, isMarked)
	if n.IsMark() || slices.ContainsFunc(n.Subs[at+1:], isMarked) {
		return n.Kept()
	}
	subs := slices.Clone(n.Subs)
	subs[at] = keptAroundNames(subs[at])
	return n.With(subs...)
}
