// Package store builds a Go value from the marks of a match, as a plan says.
// Package reference defines the results, and the tests hold this one to them.
//
// For `{Name} {Size}` on "ab 12" the marks are
//
//	open root at 0, open Name at 0, close Name at 2, open Size at 3, close Size at 5, close root at 5
//
// Each opening mark has a slot, which says how its text is converted and where
// in the enclosing value the result goes. This file works the slots out, once.
// build.go follows them. It writes through a place, which is an address, or
// under the purego tag a reflect.Value.
package store

import (
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/typing/plan"
)

// A Store is a plan linked to the function numbers of a machine. It is safe
// for concurrent use.
type Store struct {
	slots      []slot // by function
	root       *value
	temps      int
	local      bool
	hasEscapes bool // some value is opEscaped
	cover
	mover mover

	fromTexts func([]string) (any, error) // the root's, if it is to be used
	texts     int                         // how many that takes
}

// A slot is a plan.Slot, linked.
type slot struct {
	*target
	value *value

	// These sum up the target and the value, for the loop over marks.
	field     field
	placement placement
	leafOp    op // that of the value, if it is a leaf; otherwise opNone
	directOp  op // the same, but opNone unless the placement is direct

	countsCharacters, countsASCII bool // see countedCharacter

	entry int32 // if Keyed: the temporary for the entry on its way into the map
}

// A placement is how a slot finds the place for its value.
type placement uint8

const (
	direct       placement = iota // it is the field
	byExtending                   // the field is a slice
	bySharing                     // the field points into a block; see block.go
	byMakingRoom                  // see makeRoom
	byCounting                    // the field is a Count, and the value has no marks within
	byName                        // the frame is a map of strings, and the value is the text
	byBoxedName                   // the frame is a map[string]any
	byPut                         // see builder.put, which can do all
)

type target struct {
	*plan.Target
	of    reflect.Type
	frame reflect.Type
	field field // within the frame

	within, flag field     // of a sql.Null or an Either: the value, and what says that it is there
	block        *value    // if not nil, the target points to the field within of one of these
	pointerType  boxedType // for a slice: of a pointer to it

	key reflect.Value // if Keyed

	fallback *value        // the value of the Default, unless there is nothing to do
	preset   reflect.Value // what that makes of the Default, if one copy can serve all inputs
	tally    int           // which of its frame's counters counts its values, or none

	element int // for Entries and AnyList: the temporary for a value on its way in
}

type value struct {
	*plan.Value
	conversion
	of   reflect.Type
	size uintptr

	isMap        bool // a frame that is a map filled by names
	isStringMap  bool // of those, a map[string]string
	isAnyMap     bool // or a map[string]any
	isPlainFrame bool // any other frame, if it has no tallies
	isLeaf       bool // it is made from its text, within which are no marks
	isBox        bool // it is the inner value in an any
	boxesString  bool // and that is a leaf of type string
	hasPointers  bool

	boxedType boxedType // for a box, of the inner value
	inner     *value
	temp      int       // for any other mapping, holds the inner value; see Scratch
	tallied   []*target // those of its targets that have a tally
}

const none = -1

// These maps are common enough to be filled without package reflect.
var (
	stringMapType = reflect.TypeFor[map[string]string]()
	anyType       = reflect.TypeFor[any]()
	anyMapType    = reflect.TypeFor[map[string]any]()
)

// New links the plan of root. Its slots are funcs, of which the first is root's own.
func New(root *plan.Value, funcs []compile.Func) *Store {
	s := &Store{slots: make([]slot, len(funcs)), local: hasAddresses, cover: newCover(root)}
	l := linker{s, make(map[*plan.Value]*value, len(funcs)), make(map[*plan.Target]*target, len(funcs))}
	s.root = l.value(root)
	s.mover.add(&s.cover, s.root.of, 0)
	// A frame's function is numbered before those of its parts, so their targets are known.
	for i, f := range funcs[1:] {
		s.slots[i+1] = l.slot(f.(*plan.Slot))
	}
	s.linkTexts()
	return s
}

// Local reports whether [Store.BuildLocal] can be used: building needs no
// Scratch, and gives no address within the value to code outside this package.
func (s *Store) Local() bool { return s.local }

type linker struct {
	*Store
	values  map[*plan.Value]*value
	targets map[*plan.Target]*target
}

func (l *linker) newTemp() int {
	l.local = false
	l.temps++
	return l.temps - 1
}

func (l *linker) slot(planned *plan.Slot) slot {
	t, v := l.targets[planned.Target], l.value(planned.Value)
	sl := slot{target: t, value: v, field: t.field, leafOp: opNone, directOp: opNone}
	if v.isLeaf {
		sl.leafOp = v.op
	}
	if class, ok := countedCharacter(planned); ok {
		sl.countsCharacters, sl.countsASCII = true, class[len(class)-1] < utf8.RuneSelf
	}
	sl.placement = placementOf(&sl)
	if sl.placement == direct {
		sl.directOp = sl.leafOp
	}
	if t.Keyed && sl.placement == byPut {
		sl.entry = int32(l.newTemp())
	}
	return sl
}

// placementOf returns the cheapest placement that serves sl.
func placementOf(sl *slot) placement {
	t, v := sl.target, sl.value
	isPlainEntry := t.Keyed && t.Hold == plan.One && t.tally == none
	switch {
	case isPlainEntry && v.isLeaf && v.op == opVerbatim && t.frame.ConvertibleTo(stringMapType):
		return byName
	case isPlainEntry && v.isBox && t.frame.ConvertibleTo(anyMapType):
		return byBoxedName
	case t.Keyed || t.Hold == plan.Entries || t.Hold == plan.AnyList || sl.countsCharacters:
		return byPut
	case t.tally != none:
		return byMakingRoom
	case t.Hold == plan.Count && v.isLeaf:
		return byCounting
	case t.Hold == plan.Slice:
		return byExtending
	case t.block != nil:
		return bySharing
	case t.Hold != plan.One:
		return byMakingRoom
	}
	return direct
}

func (l *linker) value(planned *plan.Value) *value {
	if v := l.values[planned]; v != nil {
		return v
	}
	of := plan.Reflect(planned.Type)
	v := &value{Value: planned, conversion: conversionOf(planned, of), of: of, size: of.Size()}
	l.values[planned] = v
	v.hasPointers = hasPointers(of)
	v.isMap = planned.Kind == plan.Frame && of.Kind() == reflect.Map && (len(planned.Targets) == 0 || planned.Targets[0].Keyed)
	l.hasEscapes = l.hasEscapes || v.op == opEscaped
	if v.op == opByText {
		l.local = false
	}
	if planned.Inner != nil {
		v.inner = l.value(planned.Inner)
		v.isBox = of == anyType && v.inner.of.Kind() != reflect.Interface && planned.Mapping == planned.Inner.Box(planned.Type).Mapping
		if v.isBox {
			v.boxedType = boxedTypeOf(v.inner.of)
			v.boxesString = v.inner.isLeaf && v.inner.of == stringMapType.Elem()
		} else {
			v.temp = l.newTemp()
		}
	}
	v.isStringMap = v.isMap && of.ConvertibleTo(stringMapType)
	v.isAnyMap = v.isMap && of.ConvertibleTo(anyMapType)
	if planned.Kind == plan.Frame {
		targets := make([]*target, len(planned.Targets))
		for i, p := range planned.Targets {
			targets[i] = l.target(v, p)
			l.targets[p] = targets[i]
		}
		shareBlock(planned, targets)
	}
	v.isPlainFrame = planned.Kind == plan.Frame && !v.isMap && len(v.tallied) == 0
	v.isLeaf = planned.Kind != plan.Frame && planned.Kind != plan.Mapped && planned.Body != nil &&
		(planned.Body.Op == compile.Group || planned.Body.Op == compile.Ignore)
	return v
}

func (l *linker) target(frame *value, planned *plan.Target) *target {
	t := &target{Target: planned, frame: frame.of, tally: none}
	if planned.Keyed {
		t.of, t.key = frame.of.Elem(), reflect.ValueOf(planned.Name).Convert(frame.of.Key())
	} else {
		t.field, t.of = fieldOf(frame.of, planned.Field)
	}
	t.findParts()
	if planned.Hold == plan.Entries || planned.Hold == plan.AnyList {
		t.element = l.newTemp()
	}
	if planned.Default != nil {
		l.linkDefault(t)
	}
	if t.fallback != nil || planned.Hold == plan.Array {
		t.tally = len(frame.tallied)
		frame.tallied = append(frame.tallied, t)
	}
	return t
}

// linkDefault converts the default of t now, unless each input needs its own.
func (l *linker) linkDefault(t *target) {
	v, text := l.value(t.Default.Value), t.Default.Text
	t.fallback = v
	if v.Kind != plan.Converted || v.op == opByText { // it may hold memory that can be changed, as a []byte does
		return
	}
	preset := reflect.New(v.of).Elem()
	if v.Text.Set(preset, text) != nil {
		return
	}
	switch {
	case v.op == opTime && !strings.Contains(text, strconv.Itoa(addressOf[time.Time](placeOf(preset)).Year())):
		// A time with no year may depend on the clock.
	case t.Hold == plan.One && preset.IsZero() && !(v.op == opFloat && math.Signbit(preset.Float())):
		t.fallback = nil // the usual default:"" and default:"0" are there already
	default:
		t.preset = preset
	}
}

func hasPointers(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return hasPointers(t.Elem())
	case reflect.Struct:
		for i := range t.NumField() {
			if hasPointers(t.Field(i).Type) {
				return true
			}
		}
		return false
	}
	return t.Kind() > reflect.Complex128
}

// An Error is a failed conversion.
type Error struct {
	Field  string // the path from the root
	Offset int    // of the text
	Err    error
}

func (e *Error) within(t *target) *Error {
	e.Field = plan.JoinPath(t.Name, e.Field)
	return e
}
