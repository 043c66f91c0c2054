package bind

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// This file is rule 2: the number of values must suit their receiver. Values in
// sequence add up, a repeat multiplies them, and a choice yields those of one branch.
//
//	x{}|{}        exactly one   suits an int
//	-|{}          at most one   suits a *int, but not an int
//	{}(,{}){2}    three         suits a [3]int
//	{}(,{})*      any number    suits a []int, or an any, which becomes a []any

// checkCount refuses a number of values that does not suit r. They come from items,
// or if that is empty, from all over the pattern. The first of their marks is first.
func (f *fitter) checkCount(r *receiver, yields occurs, first *pattern.Node, items []*shape) *Error {
	r.first = first
	offset := 0
	if first != nil {
		offset = first.Pos
	}
	if r.isCapture && r.takesOne() && !r.of.table.Shared[first.Name] { // it keeps the last of several
		yields = occurs{min(yields.least, 1), 1}
	}
	if r.of.readsTree && keepsReshaped(first, items) {
		return f.errorf(offset, "pattern %s keeps an atomic ? or count, whose turns %v cannot see: make it an ordinary one", f.quoted(items...), r.of)
	}
	if r.of.form == dynamic && yields.most > 1 {
		r.hold = plan.AnyList
	} else if objection, needsPointer := r.objectionTo(yields); objection != "" {
		err := f.errorf(offset, "pattern %s yields %v, but %v %s", f.quoted(items...), yields, r.of, objection)
		err.NeedsPointer = needsPointer
		return err
	}
	return nil
}

// objectionTo returns the end of the message for a number of values that does not
// suit r, and whether to make its field a pointer would help. If it suits, that is empty.
func (r *receiver) objectionTo(yields occurs) (objection string, needsPointer bool) {
	switch {
	case !r.isGiven && r.of.readsTree:
		return `needs one: literal text tells it nothing; keep a class such as [ab] or \d`, false
	case !r.isGiven && r.of.form != unit:
		return "needs one: mark it with {} or !", false
	case r.hold == plan.Flag && (yields.least > 0 || yields.most > 1):
		return "tells whether one optional part was there: keep a part such as `x?`, or use tyre.Count for a repeated one", false
	case r.hold == plan.Count && yields == once:
		return "counts the turns of a repeat: keep a part such as `x*`, or use int for a number", false
	case !r.suitsLength(yields):
		return fmt.Sprintf("needs exactly %d: use []%v, or change the pattern", r.of.Len(), r.elem), false
	case r.takesOne() && yields.most > 1:
		return r.objectionToSeveral(yields), false
	case r.hold == plan.One && yields.least == 0 && !r.mayBeAbsent():
		return "needs exactly one: " + r.remedyForAbsence(), r.field != nil && !r.isOfEntry()
	}
	return "", false
}

// objectionToSeveral guesses why r, which takes one value, was given more.
func (r *receiver) objectionToSeveral(yields occurs) string {
	switch {
	case r.keyed && (strings.EqualFold(r.name, "key") || strings.EqualFold(r.name, "value")):
		return "takes only one: a name is itself a key of the map; to read keys from the input, leave the marks unnamed with the key first, as in `({}={};)*`, or use a slice of struct{ Key, Value }"
	case yields.least != yields.most:
		return fmt.Sprintf("takes only one: use []%v", r.elem)
	case r.elem.form == tagged:
		return "has tags, so each hole is a whole one: write {} once, or name the marks after its fields"
	case r.elem.bare().form == text && r.elem.takesNames():
		return "has an UnmarshalText method, so it is one value: name the marks after its fields, or leave the whole text to that method"
	}
	return fmt.Sprintf("takes only one: use [%d]%v or a struct of %d fields, or remove marks", yields.most, r.elem, yields.most)
}

// keepsReshaped reports whether first or a mark in items keeps a part such as `x{1,3}+`.
// The parser writes that out as choices, so its tree has no repeat for a Count to count.
func keepsReshaped(first *pattern.Node, items []*shape) bool {
	return first != nil && first.Reshaped || slices.ContainsFunc(items, func(s *shape) bool {
		return s.kind == valueShape && s.node.Reshaped || keepsReshaped(nil, s.subs)
	})
}

// suitsLength reports whether that many values suit the list r. Only an array is particular.
func (r *receiver) suitsLength(yields occurs) bool {
	return r.hold != plan.Array || yields == occurs{r.of.Len(), r.of.Len()}
}

// mayBeAbsent reports whether r, which holds one value, can tell that it got none.
func (r *receiver) mayBeAbsent() bool {
	return r.of.canBeNil() || r.hasDefault() || r.keyed || r.of.form == unit || r.isCapture && r.of.Kind() == reflect.String
}

func (t *typeInfo) canBeNil() bool {
	return t.Kind() == reflect.Interface || t.hasElem() && t.form != array
}

// isOfEntry reports whether r is the key or the value of a map's entry.
func (r *receiver) isOfEntry() bool { return r.owner != nil && r.of.table.info(r.owner).isEntry }

func (r *receiver) remedyForAbsence() string {
	switch {
	case r.isOfEntry() && r.name == "Key":
		return "make the key a required part of the pattern"
	case r.isOfEntry():
		return fmt.Sprintf("use a map whose values are *%v", r.of)
	case r.field != nil && r.of.bare().form == text:
		return fmt.Sprintf("use *%v, or add default:%q", r.of, zeroText(r.of.Type))
	}
	return fmt.Sprintf("use *%v", r.of)
}
