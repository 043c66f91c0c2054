package vet

import (
	"go/token"
	"go/types"
	"reflect"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/tyre/tyre/internal/typing/plan"
)

// A universe presents the types of package go/types to the binder, and watches
// what the binder asks about them.
type universe struct {
	canonical typeutil.Map // of types.Type to *static
	patternOf func(method *types.Func) (pattern string, known bool)

	// Since the last reset:
	met     []*static // the types that the binder has looked at
	guessed bool      // some answer was not known, so no verdict can rest on it
}

// A static is a [plan.Type] as the compiler declares it, and not as reflection finds it.
// There is only one for each set of identical types.
type static struct {
	*universe
	typ   types.Type // never an alias
	sound *bool      // whether it has a format, once that has been asked
}

func (u *universe) typeOf(t types.Type) *static {
	t = types.Unalias(t)
	s, ok := u.canonical.At(t).(*static)
	if !ok {
		s = &static{universe: u, typ: t}
		u.canonical.Set(t, s)
	}
	return s
}

func (u *universe) reset() { u.met, u.guessed = nil, false }

var basicKinds = map[types.BasicKind]reflect.Kind{
	types.Bool: reflect.Bool, types.String: reflect.String, types.UnsafePointer: reflect.UnsafePointer,
	types.Int: reflect.Int, types.Int8: reflect.Int8, types.Int16: reflect.Int16, types.Int32: reflect.Int32, types.Int64: reflect.Int64,
	types.Uint: reflect.Uint, types.Uint8: reflect.Uint8, types.Uint16: reflect.Uint16, types.Uint32: reflect.Uint32, types.Uint64: reflect.Uint64,
	types.Uintptr: reflect.Uintptr, types.Float32: reflect.Float32, types.Float64: reflect.Float64,
	types.Complex64: reflect.Complex64, types.Complex128: reflect.Complex128,
}

func (s *static) Kind() reflect.Kind {
	if _, ok := s.typ.(*types.TypeParam); ok {
		s.guessed = true
		return reflect.Invalid
	}
	switch t := s.typ.Underlying().(type) {
	case *types.Basic:
		return basicKinds[t.Kind()]
	case *types.Array:
		return reflect.Array
	case *types.Chan:
		return reflect.Chan
	case *types.Signature:
		return reflect.Func
	case *types.Interface:
		return reflect.Interface
	case *types.Map:
		return reflect.Map
	case *types.Pointer:
		return reflect.Pointer
	case *types.Slice:
		return reflect.Slice
	case *types.Struct:
		return reflect.Struct
	}
	return reflect.Invalid
}

func (s *static) String() string { return spelling{}.of(s.typ) }

func (s *static) Name() string {
	switch t := s.typ.(type) {
	case *types.Basic:
		return types.Typ[t.Kind()].Name()
	case *types.Named:
		return nameOf(t)
	}
	return ""
}

func (s *static) PkgPath() string {
	if t, ok := s.typ.(*types.Named); ok && t.Obj().Pkg() != nil {
		return pathOf(t.Obj().Pkg())
	}
	return ""
}

func (s *static) Elem() plan.Type {
	return s.typeOf(s.typ.Underlying().(interface{ Elem() types.Type }).Elem())
}

func (s *static) Key() plan.Type { return s.typeOf(s.typ.Underlying().(*types.Map).Key()) }

func (s *static) Len() int { return int(s.typ.Underlying().(*types.Array).Len()) }

func (s *static) Fields() []plan.Field {
	t, ok := s.typ.Underlying().(*types.Struct)
	if !ok {
		return nil
	}
	fields := make([]plan.Field, t.NumFields())
	for i := range fields {
		f := t.Field(i)
		fields[i] = plan.Field{Name: f.Name(), Type: s.typeOf(f.Type()), Tag: t.Tag(i), Embedded: f.Embedded(), Exported: f.Exported()}
	}
	return fields
}

func (s *static) DefinedAs(pkgPath, name string) bool {
	t, ok := s.typ.Underlying().(*types.Struct)
	if !ok || t.NumFields() == 0 || t.Field(0).Pkg().Path() != pkgPath {
		return false
	}
	// Of a package that is imported indirectly, the compiler passes on only the names in use.
	standard := t.Field(0).Pkg().Scope().Lookup(name)
	if standard == nil {
		s.guessed = true
		return false
	}
	return types.Identical(t, standard.Type().Underlying())
}

var (
	textUnmarshaler = interfaceOf("UnmarshalText([]byte) error")
	patternSource   = interfaceOf(patternMethod + "() string")
)

// interfaceOf returns the interface type with one method, which is written as in Go.
func interfaceOf(method string) *types.Interface {
	evaluated, _ := types.Eval(token.NewFileSet(), nil, token.NoPos, "interface{"+method+"}") // of a constant, so it cannot fail
	return evaluated.Type.(*types.Interface).Complete()
}

func (s *static) UnmarshalsText() bool {
	return s.declared("UnmarshalText") != nil && types.Implements(types.NewPointer(s.typ), textUnmarshaler)
}

// declared returns the method of that name, unless it is absent or promoted.
func (s *static) declared(name string) *types.Func {
	found := types.NewMethodSet(types.NewPointer(s.typ)).Lookup(nil, name)
	if found == nil || len(found.Index()) > 1 {
		return nil
	}
	return found.Obj().(*types.Func)
}

// Pattern is what the binder asks once of every type that it meets.
func (s *static) Pattern() (pattern string, has bool, err error) {
	s.met = append(s.met, s)
	method := s.declared(patternMethod)
	if method == nil {
		return "", false, nil
	}
	if !types.Implements(types.NewPointer(s.typ), patternSource) {
		return "", true, plan.ErrPatternSignature
	}
	if pattern, known := s.patternOf(method); known {
		return pattern, true, nil
	}
	return "", true, computedPattern{s}
}

// A computedPattern is the error of a type whose TyrePattern is not a constant.
type computedPattern struct{ of *static }

func (computedPattern) Error() string { return "its pattern is not known until the program runs" }
