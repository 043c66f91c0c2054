package vet

import (
	"errors"
	"go/ast"
	"go/constant"
	"go/types"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/tyre/tyre/internal/typing/bind"
	"github.com/tyre/tyre/internal/typing/plan"
)

// A declaration can be compiled with any options, so this file reports only
// what none of them would mend.

const patternMethod = "TyrePattern"

// A patternFact is the constant that a method TyrePattern returns.
type patternFact struct{ Pattern string }

func (*patternFact) AFact()           {}
func (f *patternFact) String() string { return "returns " + f.Pattern }

func (c *checker) patternOf(method *types.Func) (pattern string, known bool) {
	var fact patternFact
	known = c.ImportObjectFact(method.Origin(), &fact)
	return fact.Pattern, known
}

// exportPatterns returns the methods named TyrePattern, and records the results that are constant.
func (c *checker) exportPatterns() []*ast.FuncDecl {
	var methods []*ast.FuncDecl
	for _, file := range c.Files {
		for _, decl := range file.Decls {
			method, ok := decl.(*ast.FuncDecl)
			if !ok || method.Recv == nil || method.Name.Name != patternMethod {
				continue
			}
			methods = append(methods, method)
			if pattern, ok := c.constantString(soleResult(method.Body)); ok {
				c.ExportObjectFact(c.TypesInfo.Defs[method.Name], &patternFact{pattern})
			}
		}
	}
	return methods
}

// soleResult returns what a body returns if it does nothing else but declare, or nil.
func soleResult(body *ast.BlockStmt) ast.Expr {
	if body == nil {
		return nil
	}
	for _, statement := range body.List {
		if r, ok := statement.(*ast.ReturnStmt); ok && len(r.Results) == 1 {
			return r.Results[0]
		} else if _, ok := statement.(*ast.DeclStmt); !ok {
			break
		}
	}
	return nil
}

func (c *checker) constantString(e ast.Expr) (s string, ok bool) {
	if v := c.TypesInfo.Types[e].Value; v != nil && v.Kind() == constant.String {
		return constant.StringVal(v), true
	}
	return "", false
}

func (c *checker) checkMethod(method *ast.FuncDecl) {
	receiver := c.TypesInfo.Defs[method.Name].(*types.Func).Signature().Recv().Type()
	if pointer, ok := types.Unalias(receiver).(*types.Pointer); ok {
		receiver = pointer.Elem()
	}
	t := c.typeOf(receiver)
	if bind.HasTags(t) {
		return // they come first, so the method is never called
	}
	result := soleResult(method.Body)
	pattern, isConstant := c.constantString(result)
	for _, err := range c.certainErrors(own(t), options{open: true}, t) {
		switch {
		case errors.Is(err, plan.ErrPatternSignature) && !types.Implements(types.NewPointer(receiver), patternSource):
			c.reportDeclared(method.Name, t, err)
		case isConstant && (err.Pattern == pattern || isOfWhole(err)):
			c.reportDeclared(result, t, err)
		default:
			continue // it is the fault of another declaration
		}
		return
	}
	if isConstant {
		c.warn(result, t, own(t), options{}, "")
	}
}

// isOfWhole reports whether no one field or pattern is to blame for err.
func isOfWhole(err *bind.Error) bool { return err.Owner == nil && err.Pattern == "" }

func (c *checker) checkStruct(node *ast.StructType, parent ast.Node) {
	declared := c.TypesInfo.TypeOf(node)
	structType, ok := declared.(*types.Struct)
	if !ok {
		return
	}
	index := 0
	for _, field := range node.Fields.List {
		for range max(len(field.Names), 1) {
			c.syntax[structType.Field(index)] = field
			index++
		}
	}
	var name analysis.Range = node
	if spec, ok := parent.(*ast.TypeSpec); ok {
		name, declared = spec.Name, c.TypesInfo.Defs[spec.Name].Type()
	}
	t := c.typeOf(declared)
	if !isMeantForTyre(t) {
		return
	}
	var faulty *ast.Field // once, however many names it has
	for i := range structType.NumFields() {
		if field := c.syntax[structType.Field(i)]; field != faulty {
			if err := c.fieldError(t, i, structType.Tag(i)); err != nil {
				c.reportDeclared(field, t, err)
				faulty = field
			}
		}
	}
	if faulty == nil {
		if errs := c.certainErrors(own(t), options{open: true}, t); len(errs) > 0 && isOfWhole(errs[0]) {
			c.reportDeclared(name, t, errs[0])
		}
		c.warn(name, t, own(t), options{}, "")
	}
}

// isMeantForTyre reports whether t has a format by tags. The binder would also
// take a malformed tag of another library for one, since it is only ever given
// types that are meant for it.
func isMeantForTyre(t plan.Type) bool {
	fields := t.Fields()
	isTagged := func(f plan.Field) bool { return f.Tag != "" }
	hasKey := func(f plan.Field) bool { return strings.Contains(strings.ToLower(f.Tag), "tyre:") }
	return (slices.ContainsFunc(fields, hasKey) || !slices.ContainsFunc(fields, isTagged)) && bind.HasTags(t)
}

// fieldError returns what is wrong with the tag of a field, apart from what is
// wrong with the declaration of its type.
func (c *checker) fieldError(t plan.Type, index int, tag string) *bind.Error {
	pattern, ok := reflect.StructTag(tag).Lookup("tyre")
	if !ok {
		pattern = "{}" // the struct is embedded, or the tag malformed
	}
	field := func(config *bind.Config) (*plan.Value, *bind.Error) {
		_, err := bind.Field(t, index, config)
		return nil, err // sizes are for the whole struct to check
	}
	for _, err := range c.certainErrors(field, options{open: true}, t) {
		isAtField := err.Owner == t && err.Index == index
		if isAtField && err.Pattern == tag || err.Pattern == pattern && (isAtField || err.Owner != nil && !bind.HasTags(err.Owner)) {
			return err
		}
	}
	return nil
}

func (c *checker) reportDeclared(at analysis.Range, t plan.Type, err *bind.Error) {
	c.reported[faultOf(fieldOf(err), err)] = true
	c.report(at, t, err, c.fixes(err))
}

// fixes returns the edit that mends err, if it is mechanical and in this package.
func (c *checker) fixes(err *bind.Error) []analysis.SuggestedFix {
	switch field := c.syntax[fieldOf(err)]; {
	case field == nil:
		return nil
	case err.FixedTag != "":
		literal := strconv.Quote(err.FixedTag)
		if strconv.CanBackquote(err.FixedTag) {
			literal = "`" + err.FixedTag + "`"
		}
		edit := analysis.TextEdit{Pos: field.Tag.Pos(), End: field.Tag.End(), NewText: []byte(literal)}
		return []analysis.SuggestedFix{{Message: "Double the backslashes", TextEdits: []analysis.TextEdit{edit}}}
	case err.NeedsPointer && (len(field.Names) <= 1 || bind.HasTags(err.Owner)): // or its other names would change for nothing
		return insertion("Make the field a pointer", field.Type.Pos(), "*")
	}
	return nil
}
