//go:build !purego

package store

import (
	"reflect"
	"time"
	"unsafe"

	"github.com/tyre/tyre/vm"
)

// This file writes at known addresses. It is sound because the offsets, sizes and
// kinds come from the reflect.Type of the very value being written, and because
// every write goes through a pointer of the right underlying type, so the
// collector sees each pointer that is stored.

const hasAddresses = true

// A place is a value that can be set.
type place struct{ address unsafe.Pointer }

// A field is the way from a struct to a field, which may be nested.
type field uintptr

func fieldOf(t reflect.Type, indexes []int) (offset field, of reflect.Type) {
	for _, index := range indexes {
		f := t.Field(index)
		offset, t = offset+field(f.Offset), f.Type
	}
	return offset, t
}

func placeOf(v reflect.Value) place { return place{unsafe.Pointer(v.UnsafeAddr())} }

func (p place) value(t reflect.Type) reflect.Value { return reflect.NewAt(t, p.address).Elem() }

func (p place) field(f field) place { return place{unsafe.Add(p.address, f)} }

// index returns element i of an array of v.
func (p place) index(v *value, i int) place { return place{unsafe.Add(p.address, uintptr(i)*v.size)} }

// addressOf returns the address of p, whose underlying type is that of T.
func addressOf[T any](p place) *T { return (*T)(p.address) }

func (p place) setString(s string) { *(*string)(p.address) = s }

func (p place) setInteger(size uintptr, n uint64) {
	switch size {
	case 8:
		*(*uint64)(p.address) = n
	case 4:
		*(*uint32)(p.address) = uint32(n)
	case 2:
		*(*uint16)(p.address) = uint16(n)
	default:
		*(*uint8)(p.address) = uint8(n)
	}
}

func (c *conversion) isString() bool { return c.op <= opString }

// allocate returns a new v.
func allocate(v *value) place {
	switch { // the commonest types are spared the look-ups of reflect.New
	case !v.hasPointers && v.size <= 8:
		return place{unsafe.Pointer(new(uint64))}
	case !v.hasPointers:
		return place{allocateWords(v.size)}
	case v.isString():
		return place{unsafe.Pointer(new(string))}
	case v.op == opTime:
		return place{unsafe.Pointer(new(time.Time))}
	}
	return place{reflect.New(v.of).UnsafePointer()}
}

// allocateWords returns memory for that many bytes, which are to hold no pointer.
func allocateWords(size uintptr) unsafe.Pointer {
	return unsafe.Pointer(unsafe.SliceData(make([]uint64, (size+7)/8)))
}

// pointTo sets the pointer p to the address of element, and returns element.
func (p place) pointTo(element place) place {
	*(*unsafe.Pointer)(p.address) = element.address
	return element
}

func (p place) isNil() bool { return *(*unsafe.Pointer)(p.address) == nil }

func (p place) exists() bool { return p.address != nil }

// An anyHeader is the two words of an any. Its data is the address of the value,
// or the value itself if that is just a pointer, as a map is.
type anyHeader struct{ dynamicType, data unsafe.Pointer }

// A boxedType is a type that is no interface, as its zero value in an any.
type boxedType any

func boxedTypeOf(t reflect.Type) boxedType { return reflect.Zero(t).Interface() }

// boxed returns the value at p, which is a t and will never change, without copying it.
func (p place) boxed(t boxedType) any {
	header := (*anyHeader)(unsafe.Pointer(&t))
	if isJustPointer := header.data == nil; isJustPointer {
		header.data = *(*unsafe.Pointer)(p.address)
	} else {
		header.data = p.address
	}
	return t
}

type sliceHeader struct {
	data             unsafe.Pointer
	length, capacity int
}

func (p place) isFull() bool {
	slice := (*sliceHeader)(p.address)
	return slice.length == slice.capacity
}

// grow gives p, which is t and full, room for n more of v, which is at least one.
func (p place) grow(t *target, v *value, n int) {
	isEmpty := (*sliceHeader)(p.address).length == 0
	switch { // the commonest types are spared the look-ups of package reflect
	case isEmpty && !v.hasPointers:
		*(*sliceHeader)(p.address) = sliceHeader{allocateWords(uintptr(n) * v.size), 0, n}
	case isEmpty && v.isString():
		*(*[]string)(p.address) = make([]string, 0, n)
	default:
		// This is p.value(t.of), without a look-up that takes half as long as allocating.
		pointer := t.pointerType
		(*anyHeader)(unsafe.Pointer(&pointer)).data = p.address
		reflect.ValueOf(pointer).Elem().Grow(n)
	}
}

// extend lengthens p, a slice of v that is not full, and returns the new element.
func (p place) extend(v *value) place {
	slice := (*sliceHeader)(p.address)
	slice.length++
	return place{slice.data}.index(v, slice.length-1)
}

// The next three check no bounds. They are given only what comes from the marks of
// a verified machine: those pair up, their functions have slots, and their offsets
// ascend within the input.

func at[T any](s []T, i int) *T {
	return (*T)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s)), uintptr(i)*unsafe.Sizeof(s[0])))
}

func (p place) setSubstring(s string, start, end int) {
	sub := (*stringHeader)(p.address)
	sub.length = end - start
	if start == end { // start may be past the last byte, where no pointer may point
		sub.data = nil
	} else {
		sub.data = unsafe.Add(unsafe.Pointer(unsafe.StringData(s)), start)
	}
}

type stringHeader struct {
	data   unsafe.Pointer
	length int
}

// A Variable is where [Store.BuildLocal] builds.
type Variable struct {
	address    unsafe.Pointer
	holdsValue bool // see [Store.Replacing]
}

// VariableAt returns the variable that p points to, which is zero.
func VariableAt[T any](p *T) Variable { return Variable{address: unsafe.Pointer(p)} }

// BuildLocal is like [Scratch.Build] for a variable that may be on the stack.
// It requires s.Local().
func (s *Store) BuildLocal(dst Variable, input string, marks []vm.Mark) *Error {
	if dst.holdsValue {
		return s.replace(place{noEscape(dst.address)}, input, hidden(marks))
	}
	return s.build(place{noEscape(dst.address)}, input, hidden(marks), nil)
}

// hidden returns s, which may be on the stack too. Nothing that builds keeps it.
func hidden[T any](s []T) []T {
	return unsafe.Slice((*T)(noEscape(unsafe.Pointer(unsafe.SliceData(s)))), len(s))
}

// noEscape hides an address from escape analysis, as strings.Builder does its own.
// The builder can hand an address to code that may keep it, which would put every
// variable on the heap, but for a Store that is Local it never does.
//
//go:nosplit
//go:nocheckptr
func noEscape(p unsafe.Pointer) unsafe.Pointer {
	address := uintptr(p)
	return *(*unsafe.Pointer)(unsafe.Pointer(&address))
}
