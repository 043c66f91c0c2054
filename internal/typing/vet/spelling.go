package vet

import (
	"fmt"
	"go/types"
	"strconv"
	"strings"
)

// A spelling writes types as package reflect does, which is not as Go source
// or package go/types does: aliases are gone, and the spaces differ.
type spelling struct {
	inArgument bool // within type arguments, a package goes by its path
}

func (sp spelling) of(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return types.Typ[t.Kind()].String()
	case *types.Named:
		return sp.qualifier(t.Obj().Pkg()) + nameOf(t)
	case *types.Pointer:
		return "*" + sp.of(t.Elem())
	case *types.Slice:
		return "[]" + sp.of(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), sp.of(t.Elem()))
	case *types.Map:
		return fmt.Sprintf("map[%s]%s", sp.of(t.Key()), sp.of(t.Elem()))
	case *types.Chan:
		return [...]string{types.SendRecv: "chan ", types.SendOnly: "chan<- ", types.RecvOnly: "<-chan "}[t.Dir()] + sp.of(t.Elem())
	case *types.Signature:
		return "func" + sp.signature(t)
	case *types.Struct:
		return braced("struct", sp.fields(t))
	case *types.Interface:
		return braced("interface", sp.methods(t))
	}
	return t.String()
}

func (sp spelling) qualifier(pkg *types.Package) string {
	switch {
	case pkg == nil:
		return ""
	case sp.inArgument:
		return pathOf(pkg) + "."
	}
	return pkg.Name() + "."
}

// pathOf returns the path that the linker knows pkg by.
func pathOf(pkg *types.Package) string {
	if pkg.Name() == "main" {
		return "main"
	}
	return pkg.Path()
}

// nameOf returns the name of t without its package, and with its type arguments.
func nameOf(t *types.Named) string {
	if t.TypeArgs().Len() == 0 {
		return t.Obj().Name()
	}
	var args []string
	for arg := range t.TypeArgs().Types() {
		args = append(args, spelling{inArgument: true}.of(arg))
	}
	return t.Obj().Name() + "[" + strings.Join(args, ",") + "]"
}

func (sp spelling) fields(t *types.Struct) []string {
	fields := make([]string, t.NumFields())
	for i := range fields {
		f := t.Field(i)
		fields[i] = sp.of(f.Type())
		if !f.Embedded() {
			fields[i] = f.Name() + " " + fields[i]
			if sp.inArgument && !f.Exported() {
				fields[i] = sp.qualifier(f.Pkg()) + fields[i]
			}
		}
		if t.Tag(i) != "" {
			fields[i] += " " + strconv.Quote(t.Tag(i))
		}
	}
	return fields
}

func (sp spelling) methods(t *types.Interface) []string {
	var methods []string
	for m := range t.Methods() {
		name := m.Name()
		if !m.Exported() {
			name = sp.qualifier(m.Pkg()) + name
		}
		methods = append(methods, name+sp.signature(m.Signature()))
	}
	return methods
}

func (sp spelling) signature(t *types.Signature) string {
	list := func(vars *types.Tuple) (spelled []string) {
		for v := range vars.Variables() {
			spelled = append(spelled, sp.of(v.Type()))
		}
		return spelled
	}
	params, results := list(t.Params()), list(t.Results())
	if last := len(params) - 1; t.Variadic() {
		params[last] = "..." + strings.TrimPrefix(params[last], "[]")
	}
	s := "(" + strings.Join(params, ", ") + ")"
	switch len(results) {
	case 0:
		return s
	case 1:
		return s + " " + results[0]
	}
	return s + " (" + strings.Join(results, ", ") + ")"
}

func braced(keyword string, members []string) string {
	if len(members) == 0 {
		return keyword + " {}"
	}
	return keyword + " { " + strings.Join(members, "; ") + " }"
}
