package plan

import (
	"errors"
	"fmt"
	"reflect"
	"regexp/syntax"
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/convert"
	"github.com/tyre/tyre/internal/base/quote"
)

// An Unordered is a struct whose fields come in any order. Its text is decoded
// to a list of what was found, such as [b:2 a:1], which a Mapping then checks
// and puts in the fields. So executors and stores need nothing special for it.
type Unordered struct {
	Type   Type
	Items  []Item
	Others []*compile.Regex // items that no field takes
}

// An Item is a field of an [Unordered].
type Item struct {
	Name    string
	Index   int    // of the field
	Pattern string // its tag

	// Damaged, if not nil, matches any item that starts with the literal text
	// that the tag does, which has LeadLength characters.
	Damaged    *compile.Regex
	LeadLength int

	// Value is what one occurrence gives: a value of the field's type, or a Unit
	// for a Flag or a Count of the occurrences themselves.
	Value    *Value
	Hold     Hold // a Slice, Entries or Count adds up all occurrences; the others take one
	Single   bool // an occurrence holds at most one element
	Required bool
	Default  *Default
}

// A FieldError is an error of a [Mapping] that one field of its result is to blame for.
type FieldError struct {
	Field    string
	Err      error
	IsAtItem bool // one item is at fault, and not the set of them
}

func (e *FieldError) Error() string { return e.Err.Error() }
func (e *FieldError) Unwrap() error { return e.Err }

// A found is one occurrence of an item.
type found struct {
	item  *Item // nil for one that no field takes
	value reflect.Value
}

var foundType = TypeFor[found]()

// Value returns the value of u, whose text is what separate makes of one item.
func (u *Unordered) Value(separate func(item *compile.Regex) *compile.Regex) *Value {
	list := &Target{Hold: Slice}
	body := separate(u.choice(list))
	mapping := &Mapping{Forward: u.fill, Backward: u.split, Fields: []int{}}
	for _, item := range u.Items {
		mapping.Fields = append(mapping.Fields, item.Index)
	}
	if !slices.ContainsFunc(u.Items, func(item Item) bool { return item.Required }) {
		// An empty input has no items, even if one of Others could be empty.
		atEnd := &compile.Regex{Op: compile.Assert, Assert: syntax.EmptyEndText}
		body = &compile.Regex{Op: compile.Alt, Subs: []*compile.Regex{atEnd, body, {Op: compile.Empty}}}
	}
	v := (&Value{Kind: Frame, Type: TypeFor[[]found](), Body: body, Targets: []*Target{list}}).Map(u.Type, mapping)
	v.Outline = u.shape
	return v
}

// choice returns the regex of one item, which it gives to list. The fields with
// the longest leading text come first, and then their damaged forms: so port=x is
// not left to a field that takes any key.
func (u *Unordered) choice(list *Target) *compile.Regex {
	type alternative struct {
		rank int
		*compile.Regex
		item *Item // nil for a damaged form
	}
	var alternatives []alternative
	for i := range u.Items {
		item := &u.Items[i]
		// A frame of its own puts the name of the field in the errors of its conversions.
		named := &Target{Name: item.Name}
		frame := &Value{Kind: Frame, Type: foundType, Targets: []*Target{named}, Body: named.Put(item.Value.Map(foundType, item.mapping()))}
		alternatives = append(alternatives, alternative{-2 * item.LeadLength, Sequence(item.Name, list.Put(frame)), item})
		if item.Damaged != nil {
			alternatives = append(alternatives, alternative{-2*item.LeadLength + 1, list.Put(unkept(item.Damaged, item.refuse)), nil})
		}
	}
	slices.SortStableFunc(alternatives, func(a, b alternative) int { return a.rank - b.rank })
	branches := &ItemBranches{map[*Item]int{}}
	choice := &compile.Regex{Op: compile.Alt, Func: branches}
	for i, a := range alternatives {
		choice.Subs, branches.byItem[a.item] = append(choice.Subs, a.Regex), i
	}
	for _, other := range u.Others {
		choice.Subs = append(choice.Subs, list.Put(unkept(other, func(string) error { return nil })))
	}
	return choice
}

// ItemBranches is the Func of the choice among the items of an [Unordered]. It
// spares a writer from trying each item on every branch.
type ItemBranches struct{ byItem map[*Item]int }

func (*ItemBranches) String() string { return "items" }

// For returns the one branch that can write an element of the list of items.
func (b *ItemBranches) For(element reflect.Value) int {
	return b.byItem[addressAs[found](element).item]
}

// unkept returns the value of an item that fills no field, and is never written.
func unkept(re *compile.Regex, check func(text string) error) *Value {
	verbatim, _ := convert.String("") // fails only for an unknown format
	text := &Value{Kind: Converted, Type: TypeFor[string](), Text: StringText(verbatim, true), Body: Wrap(compile.Group, re)}
	return text.Map(foundType, &Mapping{
		Forward:  func(_, src reflect.Value) error { return check(src.String()) },
		Backward: func(dst, src reflect.Value) error { return &CaseError{Want: dst.Type(), Have: src.Type()} },
	})
}

func (item *Item) refuse(text string) error {
	return &FieldError{item.Name, fmt.Errorf("%s begins as this field does, but does not fit %s", quote.Short(text), quote.Code(item.Pattern)), true}
}

// IsUnkept reports whether re is an alternative of an [Unordered] that fills no
// field. Nothing is lost if it never wins.
func IsUnkept(re *compile.Regex) bool {
	slot, ok := re.Func.(*Slot)
	return ok && slot.Value.Kind == Mapped && slot.Value.Type == foundType
}

func (u *Unordered) shape() Shape {
	shapes := make([]Shape, len(u.Items))
	for i, item := range u.Items {
		shapes[i] = item.Value.Shape()
		switch {
		case item.addsUp():
			shapes[i] = Repeated(shapes[i], 0, compile.Unbounded)
		case !item.Required:
			shapes[i] = Repeated(shapes[i], 0, 1)
		}
	}
	return Tuple(shapes...)
}

func (item *Item) addsUp() bool {
	return item.Hold == Slice || item.Hold == Entries || item.Hold == Count
}

func (item *Item) mapping() *Mapping {
	return &Mapping{
		Forward: func(dst, src reflect.Value) error {
			value := reflect.New(src.Type()).Elem()
			value.Set(src)
			*addressAs[found](dst) = found{item, value}
			return nil
		},
		Backward: func(dst, src reflect.Value) error {
			f := addressAs[found](src)
			if f.item != item {
				return &CaseError{Want: dst.Type(), Have: f.value.Type()}
			}
			dst.Set(f.value)
			return nil
		},
	}
}

func (item *Item) repeated() error {
	if item.Hold == Flag {
		return errors.New("it occurs more than once: use tyre.Count to allow that")
	}
	return errors.New("it occurs more than once: use a slice to take every one")
}

// fill sets the struct dst from the list src.
func (u *Unordered) fill(dst, src reflect.Value) error {
	seen := make([]bool, dst.NumField())
	for _, f := range *addressAs[[]found](src) {
		if f.item == nil {
			continue
		}
		if seen[f.item.Index] && !f.item.addsUp() {
			return &FieldError{Field: f.item.Name, Err: f.item.repeated()}
		}
		seen[f.item.Index] = true
		f.item.add(dst.Field(f.item.Index), f.value)
	}
	for _, item := range u.Items {
		var err error
		switch {
		case seen[item.Index]:
		case item.Required:
			err = fmt.Errorf("no item fits %s: if it may be absent, use a pointer or a default", quote.Code(item.Pattern))
		case item.Default != nil:
			err = item.setDefault(dst.Field(item.Index))
		}
		if err != nil {
			return &FieldError{Field: item.Name, Err: err}
		}
	}
	return nil
}

// add gives the value of one occurrence to the field.
func (item *Item) add(field, value reflect.Value) {
	isOccurrence := item.Value.Kind == Unit
	switch {
	case item.Hold == Flag && isOccurrence:
		field.SetBool(true)
	case item.Hold == Count && isOccurrence:
		field.SetInt(field.Int() + 1)
	case item.Hold == Count:
		field.SetInt(field.Int() + value.Int())
	case item.Hold == Slice:
		field.Set(reflect.AppendSlice(field, value))
	case item.Hold == Entries && !field.IsNil():
		for key, element := range value.Seq2() {
			addEntry(field, key, element, item.Value.Mapping == collecting)
		}
	default:
		field.Set(value)
	}
}

func (item *Item) setDefault(field reflect.Value) error {
	switch item.Hold {
	case Pointer:
		field.Set(reflect.New(field.Type().Elem()))
		field = field.Elem()
	case Null:
		field.Field(1).SetBool(true)
		field = field.Field(0)
	}
	return item.Default.Set(field)
}

// split sets dst to the list that fill would make the struct src from, in the
// order of its fields.
func (u *Unordered) split(dst, src reflect.Value) error {
	list := addressAs[[]found](dst)
	for i := range u.Items {
		item := &u.Items[i]
		for _, value := range item.occurrences(src.Field(item.Index)) {
			*list = append(*list, found{item, value})
		}
	}
	return nil
}

// occurrences returns the values from which add would make field.
func (item *Item) occurrences(field reflect.Value) (values []reflect.Value) {
	absent := reflect.New(field.Type()).Elem()
	if item.Default != nil && item.setDefault(absent) != nil {
		return []reflect.Value{field}
	}
	isEmpty := (item.Hold == Slice || item.Hold == Entries) && field.Len() == 0
	switch {
	case !item.Required && (isEmpty || reflect.DeepEqual(field.Interface(), absent.Interface())):
	case item.Value.Kind == Unit && item.Hold == Flag:
		values = append(values, reflect.ValueOf(struct{}{}))
	case item.Value.Kind == Unit && item.Hold == Count:
		for range field.Int() {
			values = append(values, reflect.ValueOf(struct{}{}))
		}
	case item.Single && item.Hold == Slice:
		for i := range field.Len() {
			values = append(values, field.Slice(i, i+1))
		}
	case item.Single && item.Hold == Entries:
		for _, entry := range entriesOf(field, item.Value.Mapping == collecting).Seq2() {
			one := reflect.MakeMap(field.Type())
			one.SetMapIndex(entry.Field(0), entry.Field(1))
			values = append(values, one)
		}
	default:
		values = append(values, field)
	}
	return values
}
