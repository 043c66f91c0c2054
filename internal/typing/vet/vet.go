// Package vet is the analyzer behind tyrevet. It has no shape rules of its own:
// it presents declared types to package bind, decides whether an error would
// occur however the program runs, and finds the place to report it.
package vet

import (
	"flag"
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/passes/inspect"
	"golang.org/x/tools/go/ast/inspector"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/typing/bind"
	"github.com/tyre/tyre/internal/typing/plan"
)

// Analyzer reports the errors of package tyre that are certain before the program runs.
var Analyzer = &analysis.Analyzer{
	Name: "tyrevet",
	Doc: `check that tyre patterns fit their types

It checks tyre tags, constant results of TyrePattern methods, and calls of
Compile, Literal, FromRegexp, Register, Unmarshal and Marshal. Where the verdict
depends on something that only the running program knows, it says nothing.`,
	Flags:     flags(),
	Requires:  []*analysis.Analyzer{inspect.Analyzer},
	FactTypes: []analysis.Fact{new(patternFact)},
	Run:       run,
}

// strict is the flag -strict.
var strict bool

func flags() (set flag.FlagSet) {
	set.BoolVar(&strict, "strict", false, "also warn of patterns that compile and probably mean something else")
	return set
}

// A checker checks one package.
type checker struct {
	*analysis.Pass
	*universe
	syntax   map[*types.Var]*ast.Field // of the struct fields that the package declares
	reported map[fault]bool            // at a declaration, and so not again at the calls that meet it
	warned   map[warning]bool
}

// A fault identifies an error, by whatever path it was reached.
type fault struct {
	field          *types.Var // nil for a fault of a type, which any field may meet
	pattern, cause string
}

func faultOf(field *types.Var, err *bind.Error) fault {
	if field != nil {
		field = field.Origin()
	}
	return fault{field, err.Pattern, err.Error()}
}

func (c *checker) isReported(err *bind.Error) bool {
	return c.reported[faultOf(fieldOf(err), err)] || c.reported[faultOf(nil, err)]
}

// fieldOf returns the field at fault, or nil.
func fieldOf(err *bind.Error) *types.Var {
	if owner, ok := err.Owner.(*static); ok {
		return owner.typ.Underlying().(*types.Struct).Field(err.Index)
	}
	return nil
}

func run(pass *analysis.Pass) (any, error) {
	c := &checker{Pass: pass, syntax: map[*types.Var]*ast.Field{}, reported: map[fault]bool{}, warned: map[warning]bool{}}
	c.universe = &universe{patternOf: c.patternOf}
	root := pass.ResultOf[inspect.Analyzer].(*inspector.Inspector).Root()

	// Each step needs all that the one before it has found.
	methods := c.exportPatterns()
	for _, method := range methods {
		c.checkMethod(method)
	}
	for cursor := range root.Preorder((*ast.StructType)(nil)) {
		c.checkStruct(cursor.Node().(*ast.StructType), cursor.Parent().Node())
	}
	for cursor := range root.Preorder((*ast.CallExpr)(nil)) {
		c.checkCall(cursor.Node().(*ast.CallExpr))
	}
	return nil, nil
}

// report reports an error in the format of t, in the words it has at run time.
func (c *checker) report(at analysis.Range, t plan.Type, err *bind.Error, fixes []analysis.SuggestedFix) {
	message := (&tyre.CompileError{Field: plan.JoinPath(bind.Title(t), err.Field), Err: err.Err}).Error()
	c.Report(analysis.Diagnostic{Pos: at.Pos(), End: at.End(), Message: message, SuggestedFixes: fixes})
}

func insertion(message string, at token.Pos, text string) []analysis.SuggestedFix {
	return []analysis.SuggestedFix{{Message: message, TextEdits: []analysis.TextEdit{{Pos: at, End: at, NewText: []byte(text)}}}}
}
