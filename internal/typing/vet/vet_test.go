package vet

import (
	"go/ast"
	"os/exec"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/analysistest"
	driver "golang.org/x/tools/go/analysis/checker"
	"golang.org/x/tools/go/packages"

	"github.com/tyre/tyre/internal/typing/bind"
	"github.com/tyre/tyre/internal/typing/vet/testdata/table"
)

// Loading packages makes a large heap that stays live, so collecting it often is wasted work.
func TestMain(m *testing.M) {
	debug.SetGCPercent(400)
	m.Run()
}

func TestAgreesWithRunTime(t *testing.T) {
	t.Parallel()
	reports := reportsByRow(t)
	for name, row := range table.Good {
		if err, got := row(), reports["Good/"+name]; err != nil || len(got) > 0 {
			t.Errorf("%s: want no error\nrun time: %v\nanalyzer: %q", name, err, got)
		}
	}
	for name, row := range table.Bad {
		if err, got := row(), reports["Bad/"+name]; err == nil || !slices.Equal(got, []string{err.Error()}) {
			t.Errorf("%s: want one error\nrun time: %v\nanalyzer: %s", name, err, strings.Join(got, "\n     and: "))
		}
	}
	if stray := reports[""]; len(stray) > 0 {
		t.Errorf("reported outside the rows: %q", stray)
	}
}

// reportsByRow analyzes package table, and files the messages under "Variable/key".
func reportsByRow(t *testing.T) map[string][]string {
	loaded, err := packages.Load(&packages.Config{Mode: packages.LoadAllSyntax}, "./testdata/table")
	if err != nil {
		t.Fatal(err)
	}
	graph, err := driver.Analyze([]*analysis.Analyzer{Analyzer}, loaded, nil)
	if err != nil {
		t.Fatal(err)
	}
	if err := graph.Roots[0].Err; err != nil {
		t.Fatal(err)
	}
	reports := map[string][]string{}
	for _, report := range graph.Roots[0].Diagnostics {
		var variable, row string
		ast.Inspect(loaded[0].Syntax[0], func(n ast.Node) bool {
			if n == nil || report.Pos < n.Pos() || report.Pos >= n.End() || row != "" {
				return false
			}
			switch n := n.(type) {
			case *ast.ValueSpec:
				variable = n.Names[0].Name
			case *ast.KeyValueExpr:
				key, _ := strconv.Unquote(n.Key.(*ast.BasicLit).Value)
				row = variable + "/" + key
			}
			return true
		})
		reports[row] = append(reports[row], report.Message)
	}
	return reports
}

func TestPlacesAndFixes(t *testing.T) {
	t.Parallel()
	const dir = "./internal/typing/vet/testdata/"
	analysistest.RunWithSuggestedFixes(t, "../../..", Analyzer, dir+"places", dir+"silent", dir+"fixes")
}

// The analyzer shares a module with package tyre, whose users must not have to build it.
func TestLibraryDependencies(t *testing.T) {
	for _, tags := range []string{"", "purego"} {
		out, err := exec.Command("go", "list", "-tags="+tags, "-deps", "-f", "{{with .Module}}{{.Path}}{{end}}", bind.TyrePath).Output()
		if err != nil {
			t.Fatal(err)
		}
		modules := strings.Fields(string(out))
		if !slices.Contains(modules, bind.TyrePath) {
			t.Fatalf("go list printed %q", out)
		}
		for _, module := range modules {
			if !slices.Contains([]string{bind.TyrePath, "github.com/fatih/structtag", "golang.org/x/text"}, module) {
				t.Errorf("with tags %q, package tyre depends on %s", tags, module)
			}
		}
	}
}

// This test is not parallel, so it has put the flag back before those that are go on.
func TestStrict(t *testing.T) {
	strict = true
	defer func() { strict = false }()
	analysistest.Run(t, "../../..", Analyzer, "./internal/typing/vet/testdata/strict", "./internal/typing/vet/testdata/inorder")
}
