package bind

import (
	"errors"
	"slices"

	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// The fit compares the shape of a pattern with that of a type, and says which
// stretch of the pattern (some consecutive items) makes which value. The answer is
// called a reading. The comments in these files write one as the pattern with
// each value in angle brackets. For a []struct{ K, V string }:
//
//	{}={}(;{}={})*   is read as   <<{}>=<{}>>(<;<{}>=<{}>>)*
//
// The fit builds no plan and converts no text. Its rules are those of
// docs/shapes.md, under the same numbers:
//
//	 1. A mark is one value.                                 fit.go: element
//	 2. The number of values must suit their receiver.       fit_count.go
//	 3. The outermost optional part belongs to the pointer.  fit_optional.go
//	 4. The fields of a struct take parts in order.          fit_struct.go
//	 5. An Either takes a choice.                            fit_struct.go
//	 6. An inner list takes a repeat as deep as itself.      fit_list.go
//	 7. Otherwise each turn is one element.                  fit_list.go
//	 8. A map of slices collects the values of equal keys.   fit_list.go
//	 9. Only structural types look inside a mark.            fit_inside.go
//	10. A name picks a field or key.                         fit_names.go
//	11. A separated list stays whole if it can.              fit_separated.go
//
// Each level of the type takes one round of these calls:
//
//	frame          makes one value of a type, with a new receiver for it
//	fill           has the receiver's elements found, and then applies rule 2
//	deliver        lets a list choose between rules 6 and 7
//	findElements   walks the pattern; a pointer or a struct may take all of a stretch
//	partsForOne    says how many parts make the next element, or that it lies further in
//	element        makes that element, and calls frame if its type has further levels
//
// Many of them take a parameter outer, which says how often the stretch itself
// occurs. It is once for the whole pattern, atMostOnce for the inside of `(...)?`,
// and any number of times for the inside of `(...)*`.

// A receiver is a variable, field or map key that values are given to.
type receiver struct {
	of   *typeInfo
	hold plan.Hold // how it takes each value
	elem *typeInfo // the type of each: int for a []int or a *int

	// Where it is in the value around it. All are zero for that value itself.
	name  string
	path  []int
	keyed bool      // it is the map key name
	owner plan.Type // the struct that declares field
	field *field    // also set for a tagged field, for its default

	first   *pattern.Node // the first of its marks
	isGiven bool          // some reading gives it a value, though perhaps within `{0}`

	isCapture bool // it is filled by name, under Config.Captures

	target *plan.Target // what it becomes, while its frame is being emitted
}

var holds = map[form]plan.Hold{
	pointer: plan.Pointer, null: plan.Null, slice: plan.Slice, array: plan.Array, entries: plan.Entries, flag: plan.Flag, count: plan.Count,
}

// receiverFor returns a receiver of type t for the marks in items, or if name is
// not empty, for those of them that have it. A pointer or a list takes elements,
// and any other type one whole value.
func receiverFor(t *typeInfo, name string, items ...*shape) *receiver {
	r := &receiver{of: t, elem: t}
	switch {
	case t.isOneMark(name, items):
	case t.form == flag || t.form == count:
		r.hold, r.elem = holds[t.form], t.table.info(unitType)
	case t.hasElem():
		r.hold, r.elem = holds[t.form], t.elem()
	}
	return r
}

// isOneMark reports whether the first mark in items makes a whole t, although t has
// fields or elements. A format from Define does that. So does {:hex} for a [4]byte,
// but not in `{:hex}(:{:hex}){3}`, where each mark is one of the four numbers.
func (t *typeInfo) isOneMark(name string, items []*shape) bool {
	if t.form.atomic() || t.form != array && len(t.table.Defined) == 0 {
		return false
	}
	first, most := marksNamed(name, items)
	return first != nil && (t.isDefinedAs(first.Format) || most == 1 && textByFormat(t.Type, first.Format))
}

// takeWhole makes a map receive one whole map, in place of its entries.
func (r *receiver) takeWhole() { r.hold, r.elem = plan.One, r.of }

// isWhole reports whether r takes a pointer or a list as one finished value, as a
// [4]byte does from {:hex}, and not element by element.
func (r *receiver) isWhole() bool {
	kind := r.elem.form.shapeKind()
	return r.hold == plan.One && (kind == optionalShape || kind == listShape)
}

func (r *receiver) hasDefault() bool { return r.field != nil && r.field.hasDefault }
func (r *receiver) isPointer() bool  { return r.hold == plan.Pointer || r.hold == plan.Null }
func (r *receiver) takesOne() bool   { return r.hold == plan.One || r.isPointer() }

// takesOccurrences reports whether r is a Flag or a Count, which keep no values.
func (r *receiver) takesOccurrences() bool { return r.hold == plan.Flag || r.hold == plan.Count }

// takesElements reports whether r is a list that keeps its elements, as a Count does not.
func (r *receiver) takesElements() bool {
	return r.hold == plan.Slice || r.hold == plan.Array || r.hold == plan.Entries
}

// A reading is the result of the fit for a stretch of the pattern. It is one of:
//
//   - text that is not kept, if unkept is set;
//   - one value given to a receiver, if value is set;
//   - a choice or a repeat of subs, if node is set;
//   - otherwise subs in sequence.
type reading struct {
	unkept []*shape
	value  *value
	to     *receiver
	node   *pattern.Node
	subs   []*reading
	name   string // names a sequence in the report of a mismatch

	// dropped is the mark that this reads, if rule 9 has looked inside that and found
	// no value. The receiver that looked is to.
	dropped *pattern.Node

	yields occurs // how many values it gives, if they all go to one receiver
}

// A value says how one Go value is made.
type value struct {
	kind      valueKind
	of        *typeInfo
	items     []*shape    // for markValue, the mark; for occurrence, the text
	nested    *reading    // for those two kinds: the named marks inside, if any
	receivers []*receiver // for the kinds that are frames
	body      *reading    // what fills those receivers
}

type valueKind uint8

const (
	markValue  valueKind = iota // from the text of a mark, or by the type's own format
	occurrence                  // only that it was there counts: for a Flag or a Count
	frameValue                  // a zero value whose receivers are filled
	namedFrame                  // the same by rule 10, which for the type any is a map
	groupedMap                  // by rule 8, from a frame of its entries
)

// put returns the reading that gives v to r.
func put(r *receiver, v *value) *reading {
	r.isGiven = true
	return &reading{to: r, value: v, yields: once}
}

func sequence(subs ...*reading) *reading {
	rd := &reading{subs: subs}
	for _, sub := range subs {
		rd.yields = rd.yields.plus(sub.yields)
	}
	return rd
}

// around returns the reading of the choice or repeat n, given those of its branches or its body.
func around(n *pattern.Node, subs []*reading) *reading {
	rd := &reading{node: n, subs: subs, yields: subs[0].yields}
	for _, sub := range subs[1:] {
		rd.yields = rd.yields.or(sub.yields)
	}
	if n.Op == pattern.Repeat {
		rd.yields = rd.yields.times(timesOf(n))
	}
	return rd
}

// all reports whether ok holds for each value that rd gives.
func (rd *reading) all(ok func(*value) bool) bool {
	if rd.value != nil {
		return ok(rd.value)
	}
	return all(rd.subs, func(sub *reading) bool { return sub.all(ok) })
}

// isEmpty reports whether rd gives no value at all.
func (rd *reading) isEmpty() bool { return rd.all(func(*value) bool { return false }) }

// fit returns how the pattern with the given source and shape fills r, whose
// type has been measured. The result depends on nothing but the two shapes. The
// path in an error starts at r.
func fit(source string, s *shape, r *receiver) (*reading, *Error) {
	f := &fitter{source: source}
	if len(f.separatedLists(s)) == 0 { // there is only one reading to try
		rd, err := f.fill(s.items(), r)
		return rd, f.orTooMuchWork(err)
	}
	// Filling changes a receiver, so each of the trials of rule 11 gets a copy of r.
	trials := map[*reading]*receiver{}
	rd, err := f.withListsWhole(s, func(s *shape) (*reading, *Error) {
		trial := *r
		rd, err := f.fill(s.items(), &trial)
		trials[rd] = &trial
		return rd, err
	})
	if err == nil {
		*r = *trials[rd]
		rd.redirect(r)
	}
	return rd, f.orTooMuchWork(err)
}

// fitNames is like fit for rule 10: it returns the t that the named marks in s make.
func fitNames(source string, s *shape, t *typeInfo) (*value, *Error) {
	f := &fitter{source: source}
	rd, err := f.withListsWhole(s, func(s *shape) (*reading, *Error) {
		v, err := f.byNames(s, t)
		return &reading{value: v}, err
	})
	if err != nil {
		return nil, f.orTooMuchWork(err)
	}
	return rd.value, f.orTooMuchWork(nil)
}

// A fitter is the working memory of one fit.
type fitter struct {
	source string
	work   int // done so far: see maxWork
	frames map[frameKey]frameResult
}

// A frameKey is a stretch and a type. Several rules may ask whether the same stretch
// makes the same type. The answers are kept, or the cost would multiply at each level.
type frameKey struct {
	first, last *shape
	length      int
	of          *typeInfo
}

type frameResult struct {
	*value
	err *Error
}

// maxWork bounds one fit. Each mark costs a few units, and this many take well
// under a second.
const maxWork = 2_000_000

// exhausted adds to the work done, and reports whether that is too much. Its callers
// then give up with any result at all, since orTooMuchWork will discard that.
func (f *fitter) exhausted(work int) bool {
	f.work += work
	return f.work > maxWork
}

// orTooMuchWork returns err, unless the fit was cut short.
func (f *fitter) orTooMuchWork(err *Error) *Error {
	if f.work > maxWork {
		return &Error{Err: errors.New("the pattern and the type nest too deeply to compare: give the inner types tags or a TyrePattern method")}
	}
	return err
}

// frame returns the one value of type t that all of items make.
func (f *fitter) frame(items []*shape, t *typeInfo) (*value, *Error) {
	var key frameKey
	if len(items) > 0 {
		key = frameKey{items[0], items[len(items)-1], len(items), t}
	}
	if known, ok := f.frames[key]; ok && key.of != nil {
		return known.value, known.err
	}
	if parts := partsOf(items); len(parts) == 1 && keepsWholeArray(parts[0], t) { // rule 9: `(\d+,\d+)!` becomes `\d+!,\d+!`
		items = slices.Clone(items)
		items[leadingUnits(items)] = parts[0].inside()
	}
	var v *value
	r := receiverFor(t, "", items...)
	body, err := f.fill(items, r)
	if err == nil {
		v = &value{kind: frameValue, of: t, receivers: []*receiver{r}, body: body}
	}
	if f.frames == nil {
		f.frames = map[frameKey]frameResult{}
	}
	f.frames[key] = frameResult{v, err}
	return v, err
}

// fill gives r the values of items, which are all that it gets, and checks their number.
func (f *fitter) fill(items []*shape, r *receiver) (*reading, *Error) {
	rd, err := f.deliver(items, r, once)
	if err != nil {
		return nil, f.explain(err, items, r)
	}
	return rd, f.checkCount(r, rd.yields, contentsOf(items).first, items)
}

// deliver gives r the values of items. A named receiver may get more from elsewhere.
func (f *fitter) deliver(items []*shape, r *receiver, outer occurs) (*reading, *Error) {
	if r.takesElements() {
		return f.list(items, r, outer)
	}
	return f.findElements(items, r, outer)
}

// tryFit returns how many values items would give to a new receiver of type t,
// whether or not rule 2 would allow that many.
func (f *fitter) tryFit(items []*shape, t *typeInfo) (yields occurs, fits bool) {
	rd, err := f.deliver(items, receiverFor(t, "", items...), once)
	if err != nil {
		return occurs{}, false
	}
	return rd.yields, true
}

// findElements finds the elements of r in a sequence of items.
func (f *fitter) findElements(items []*shape, r *receiver, outer occurs) (*reading, *Error) {
	if f.exhausted(len(items)) {
		return nil, errMisfit
	}
	parts := partsOf(items)
	switch {
	case len(parts) == 0:
		return &reading{unkept: items}, nil
	case r.elem.form.atomic() || r.elem.isDefinedAs(parts[0].first.Format):
		return f.eachPart(items, r, outer)
	case r.isPointer():
		return f.pointer(items, r, outer)
	}
	return f.wholeOrEachPart(items, r, outer)
}

// eachPart goes through items from left to right, and takes one element of r at a time.
func (f *fitter) eachPart(items []*shape, r *receiver, outer occurs) (*reading, *Error) {
	subs := make([]*reading, 0, min(len(items), 3)) // text, an element and text
	for parts := partsOf(items); len(items) > 0; {
		if n := leadingUnits(items); n > 0 {
			subs = append(subs, &reading{unkept: items[:n]})
			items = items[n:]
			continue
		}
		rd, taken, err := f.next(items, parts, r, outer)
		if err != nil {
			return nil, err
		}
		subs = append(subs, rd)
		items, parts = items[itemsUpTo(items, taken):], parts[taken:]
	}
	return sequence(subs...), nil
}

// next reads the first of parts, with any further ones that belong to the same
// element, and returns how many it took. The items start at that part.
func (f *fitter) next(items, parts []*shape, r *receiver, outer occurs) (*reading, int, *Error) {
	if inside := r.looksInto(parts[0], outer); inside != nil {
		rd, err := f.findElements(inside.items(), r, outer)
		return rd, 1, err
	}
	if taken, repeat := f.separatedStructs(parts, r.elem); taken > 0 && r.takesElements() {
		rd, err := f.eachStruct(items[:itemsUpTo(items, taken)], repeat, r)
		return rd, taken, err
	}
	if taken := f.partsForNext(parts, r, outer); taken > 0 {
		v, err := f.element(items[:itemsUpTo(items, taken)], r)
		return put(r, v), taken, err
	}
	rd, err := f.descend(parts[0], r, outer)
	return rd, 1, err
}

// descend finds the elements of r within a part that is not itself one, as the
// ints of a []int are within `(,{})*`.
func (f *fitter) descend(s *shape, r *receiver, outer occurs) (*reading, *Error) {
	if s.kind != valueShape {
		outer = outer.times(timesOf(s.node))
		return readSubs(s, func(items []*shape) (*reading, *Error) { return f.findElements(items, r, outer) })
	}
	if s.inside() == nil || !r.elem.looksInside {
		return nil, errMisfit
	}
	rd, err := f.findElements(s.inside().items(), r, outer) // rule 9
	if err == nil && rd.isEmpty() {
		rd.dropped, rd.to = s.node, r
	}
	return rd, err
}

// readSubs goes one level into s. It applies read to the items of a sequence, to
// those of a repeat's body, or to those of each branch of a choice.
func readSubs(s *shape, read func(items []*shape) (*reading, *Error)) (*reading, *Error) {
	if s.kind == sequenceShape {
		return read(s.subs)
	}
	subs, err := mapEach(s.subs, func(sub *shape) (*reading, *Error) { return read(sub.items()) })
	if err != nil {
		return nil, err
	}
	return around(s.node, subs), nil
}

// partsForNext is partsForOne for the next element of r. It adds the cases that
// depend on the receiver, and not on the type of its elements alone.
func (f *fitter) partsForNext(parts []*shape, r *receiver, outer occurs) int {
	switch {
	case r.takesOccurrences():
		return partsForOccurrence(parts, r, outer)
	case r.isWhole() && parts[0].kind == valueShape:
		return 1
	case r.isWhole():
		return 0
	case r.takesElements() && f.isNilInterface(parts[0], r.elem):
		return 1
	}
	return f.partsForOne(parts, r.elem)
}

// partsForOne returns how many of the first parts make exactly one t. If it returns
// 0, there may still be values of t inside parts[0].
//
//	int                  {}(,{})*   1
//	[]int                {}(,{})*   2
//	struct{ H, M int }   {}:{} {}   2
//	int                  (,{})*     0
func (f *fitter) partsForOne(parts []*shape, t *typeInfo) int {
	if len(parts) == 0 || f.exhausted(1) {
		return 0
	}
	s := parts[0]
	isOne := false
	switch {
	case s.keepsNames(), s.kind == valueShape && t.isDefinedAs(s.node.Format):
		isOne = true
	case t.takesNames() && s.holdsKeptNames():
		return 0 // in `(?<p>{k}={v})*` the struct is further in
	case t.form == char:
		isOne = s.node.Op == pattern.Hole || s.kind == valueShape && s.body().Op == pattern.Class
	case t.form.atomic():
		isOne = s.kind == valueShape
	case t.form == either:
		isOne = s.body().Op == pattern.Alt
	case t.form == tuple:
		return f.partsForStruct(parts, t)
	case t.form.shapeKind() == optionalShape:
		return f.partsForOptional(parts, t)
	case t.form == array:
		if taken := f.partsForArray(parts, t); taken > 0 {
			return taken
		}
		isOne = s.kind == valueShape && textByFormat(t.Type, s.node.Format)
	default:
		return f.partsForList(parts, t)
	}
	if isOne {
		return 1
	}
	return 0
}

// element returns the one value for r that items make, as partsForOne has found.
func (f *fitter) element(items []*shape, r *receiver) (*value, *Error) {
	s, t := items[0], r.elem
	switch {
	case r.takesOccurrences():
		return &value{kind: occurrence, of: r.of, items: items}, nil
	case s.keepsNames() && (t.takesNames() || t.form == dynamic):
		return f.byNames(s.subs[0], t)
	case s.keepsNames() && (t.form.atomic() || t.form == either || t.form == tuple):
		return nil, f.errorf(s.node.Pos, "pattern %s has named marks, but %v has no fields for them: use a struct or a map with string keys, or marks without names", f.quoted(), t)
	case s.kind == valueShape && (t.form.atomic() || r.isWhole() || t.isOneMark("", items)): // rule 1
		return &value{kind: markValue, of: t, items: items}, nil
	case t.form == either:
		return f.either(s, t)
	}
	return f.frame(items, t)
}
