package vet

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/bind"
	"github.com/tyre/tyre/internal/typing/plan"
)

// callee returns the name of the function of package tyre that e calls, and
// its type argument if it has one. For any other expression the name is empty.
func (c *checker) callee(e ast.Expr) (name string, of *static) {
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	if !ok {
		return "", nil
	}
	f := typeutil.StaticCallee(c.TypesInfo, call)
	if f == nil || !isOfTyre(f) || f.Signature().Recv() != nil {
		return "", nil
	}
	if instance, ok := c.TypesInfo.Instances[functionName(call.Fun)]; ok {
		of = c.typeOf(instance.TypeArgs.At(0))
	}
	return f.Name(), of
}

func isOfTyre(obj types.Object) bool { return obj.Pkg() != nil && obj.Pkg().Path() == bind.TyrePath }

func functionName(e ast.Expr) *ast.Ident {
	switch e := ast.Unparen(e).(type) {
	case *ast.IndexExpr:
		return functionName(e.X)
	case *ast.SelectorExpr:
		return e.Sel
	case *ast.Ident:
		return e
	}
	return nil
}

func (c *checker) checkCall(call *ast.CallExpr) {
	name, t := c.callee(call)
	if name != "" && len(call.Args) == 1 {
		if _, isSpread := c.TypesInfo.TypeOf(call.Args[0]).(*types.Tuple); isSpread {
			return // f(g()) does not show its arguments
		}
	}
	switch name {
	case "Compile":
		c.checkOwn(call, t, c.optionsOf(call.Args))
	case "Register":
		c.checkOwn(call, t, c.optionsOf(call.Args[1:]))
	case "Literal":
		c.checkLiteral(call, t, pattern.Marks)
	case "FromRegexp":
		c.checkLiteral(call, t, pattern.Plain)
	case "Unmarshal":
		c.checkUnmarshal(call, call.Args[1])
	case "Marshal":
		if byValue := c.checkPointer(call, call.Args[0], "cannot write nil: pass a value, or a pointer to one"); byValue != nil {
			c.checkRegistered(call, byValue)
		}
	}
}

// optionsOf returns what some arguments of type tyre.Option visibly say.
func (c *checker) optionsOf(args []ast.Expr) (o options) {
	for _, arg := range args {
		switch name, t := c.callee(arg); {
		case name == "Location":
			o.located = true
		case name == "Delimited":
			o.config.Delimited = true
		case name == "ReferenceTime", c.TypesInfo.Types[arg].IsNil():
		case name == "IgnoreUnknownNames":
			o.config.IgnoreUnknownNames = true
		case (name == "Use" || name == "Union") && !isGeneric(t.typ):
			o = o.giving(t)
		case name == "Define" && !isGeneric(t.typ):
			o = o.defining(c, arg, t)
		default:
			o.open = true
		}
	}
	return o
}

// defining returns o with what a call of Define says. If its name is not a
// constant, it could be any.
func (o options) defining(c *checker, define ast.Expr, t *static) options {
	name, isConstant := c.constantString(ast.Unparen(define).(*ast.CallExpr).Args[0])
	if !isConstant {
		o.open = true
		return o
	}
	if o.config.Defined == nil {
		o.config.Defined = map[string][]bind.Definition{}
	}
	o.config.Defined[name] = append(o.config.Defined[name], bind.Definition{Type: t, Value: unknownFormat(t)})
	return o
}

// isGeneric reports whether t may depend on a type parameter.
func isGeneric(t types.Type) bool {
	switch t := types.Unalias(t).(type) {
	case *types.Basic:
		return false
	case *types.Named:
		return slices.ContainsFunc(slices.Collect(t.TypeArgs().Types()), isGeneric)
	case *types.Map:
		return isGeneric(t.Key()) || isGeneric(t.Elem())
	case interface{ Elem() types.Type }:
		return isGeneric(t.Elem())
	}
	return true
}

func (c *checker) checkOwn(call *ast.CallExpr, t *static, o options) {
	if errs := c.certainErrors(own(t), o, t); len(errs) > 0 && !c.isReported(errs[0]) {
		c.report(call, t, errs[0], c.fixes(errs[0]))
	}
	c.warn(call, t, own(t), o, "")
}

func (c *checker) checkLiteral(call *ast.CallExpr, t *static, dialect pattern.Dialect) {
	src, ok := c.constantString(call.Args[0])
	if !ok {
		return
	}
	literal := func(config *bind.Config) (*plan.Value, *bind.Error) { return bind.Literal(t, src, dialect, config) }
	o := c.optionsOf(call.Args[1:])
	c.warn(call, t, literal, o, src)
	errs := c.certainErrors(literal, o, nil)
	// An error in the call's own pattern is the call's, even if a declaration has its like.
	if len(errs) > 0 && (errs[0].Pattern == src || !c.isReported(errs[0])) {
		c.report(call, t, errs[0], c.fixes(errs[0]))
	}
}

func (c *checker) checkUnmarshal(call *ast.CallExpr, target ast.Expr) {
	if byValue := c.checkPointer(call, target, "cannot decode into nil: pass a pointer to a variable"); byValue != nil {
		report := analysis.Diagnostic{Pos: target.Pos(), End: target.End(),
			Message: fmt.Sprintf("tyre: cannot decode into a %v, which is not a pointer: pass its address", c.typeOf(byValue))}
		if c.TypesInfo.Types[target].Addressable() {
			report.SuggestedFixes = insertion("Pass its address", target.Pos(), "&")
		}
		c.Report(report)
	}
}

// checkPointer checks the argument of Marshal or Unmarshal if that is a pointer or nil.
// If it is certainly neither, it leaves the check to the caller, and returns its type.
func (c *checker) checkPointer(call *ast.CallExpr, arg ast.Expr, ifNil string) (byValue types.Type) {
	t := types.Default(c.TypesInfo.Types[arg].Type)
	switch pointer, ok := t.Underlying().(*types.Pointer); {
	case ok:
		c.checkRegistered(call, pointer.Elem())
	case c.TypesInfo.Types[arg].IsNil():
		c.ReportRangef(arg, "tyre: %s", ifNil)
	case !types.IsInterface(t): // nor a type parameter: either may be a pointer
		return t
	}
	return nil
}

// checkRegistered checks a call that uses the options that t is registered with, if any.
func (c *checker) checkRegistered(call *ast.CallExpr, t types.Type) {
	c.checkOwn(call, c.typeOf(t), options{open: !c.isPrivate(t) || c.mayRegister(t)})
}

// isPrivate reports whether only this package would register t.
func (c *checker) isPrivate(t types.Type) bool {
	switch t := types.Unalias(t).(type) {
	case *types.Struct:
		return true
	case *types.Named:
		name := t.Obj()
		return name.Pkg() == c.Pkg && (!name.Exported() || name.Parent() != c.Pkg.Scope() || c.Pkg.Name() == "main")
	}
	return false
}

// mayRegister reports whether the package gives t to Register, or to a generic
// function or type that could.
func (c *checker) mayRegister(t types.Type) bool {
	for name, instance := range c.TypesInfo.Instances {
		if generic := c.TypesInfo.Uses[name]; generic != nil && isOfTyre(generic) && generic.Name() != "Register" {
			continue
		}
		for arg := range instance.TypeArgs.Types() {
			if types.Identical(arg, t) || name.Name == "Register" && isGeneric(arg) {
				return true
			}
		}
	}
	return false
}
