package doccheck

import (
	"fmt"
	"go/ast"
	"go/doc/comment"
	"go/parser"
	"go/token"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/checker"
	"golang.org/x/tools/go/packages"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/typing/vet"
)

// This file holds the manual to raising no warning, except where it lists them.
// Console blocks need nothing here: TestExamples would see a warning in their output.

// Loading packages makes a large heap that stays live, so collecting it often is wasted work.
func TestMain(m *testing.M) {
	debug.SetGCPercent(400)
	m.Run()
}

// A mention is a pattern in a table, with the type that its row gives.
type mention struct {
	page            string
	line            int
	pattern, goType string
	isDoubtful      bool // the row is about a warning that it raises
}

// codeIn returns the code spans of a line or a cell.
func codeIn(text string, isTable bool) (spans []string) {
	for _, span := range codeSpan.FindAllString(text, -1) {
		if isTable {
			span = strings.ReplaceAll(span, `\|`, "|")
		}
		spans = append(spans, strings.Trim(span, "`"))
	}
	return spans
}

// mentions returns the patterns of the tables that have the columns Pattern and
// Type. The first table under the heading Warnings lists the doubtful ones.
func mentions(p page) (all []mention) {
	var header []string
	listsWarnings := false
	for i, line := range p.prose {
		if !strings.HasPrefix(line, "| ") {
			if header != nil && !strings.HasPrefix(line, "|") {
				header, listsWarnings = nil, false
			}
			listsWarnings = listsWarnings || line == "## Warnings"
			continue
		}
		cells := strings.Split(strings.Trim(line, "| "), " | ")
		if header == nil {
			header = cells
		}
		if len(header) < 2 || header[0] != "Pattern" || header[1] != "Type" || len(codeIn(cells[1], true)) != 1 {
			continue
		}
		for column, cell := range cells {
			if column > 0 && header[column] != "Write instead" {
				continue
			}
			for _, pattern := range codeIn(cell, true) {
				all = append(all, mention{p.name, i + 1, pattern, codeIn(cells[1], true)[0], listsWarnings && column == 0})
			}
		}
	}
	return all
}

// docBlocks returns the code in the package comment of tyre that has tags, as programs.
func docBlocks(t *testing.T) (blocks []block) {
	file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(root, "doc.go"), nil, parser.ParseComments)
	if err != nil {
		t.Fatal(err)
	}
	for _, part := range new(comment.Parser).Parse(file.Doc.Text()).Content {
		if code, ok := part.(*comment.Code); ok && strings.Contains(code.Text, `tyre:"`) {
			blocks = append(blocks, block{page: "doc.go", line: 1, text: "func main() {\n" + code.Text + "_ = err\n}\n"})
		}
	}
	if len(blocks) == 0 {
		t.Fatal("doc.go has no example with tags")
	}
	return blocks
}

// The go blocks, the tables that give types, doc.go and the Examples go through tyrevet -strict.
func TestTypedExamplesRaiseNoWarning(t *testing.T) {
	watchSources(t)
	module, err := filepath.Abs(root)
	if err != nil {
		t.Fatal(err)
	}
	programs := append(blocksIn(t, "go"), docBlocks(t)...)
	awaited := map[string]mention{} // by the name of its program
	for _, p := range manual(t) {
		for _, m := range mentions(p) {
			if m.isDoubtful {
				awaited[programName(len(programs))] = m
			}
			programs = append(programs, block{page: m.page, line: m.line, text: fmt.Sprintf("func main() { tyre.Literal[%s](%q) }", m.goType, m.pattern)})
		}
	}
	if len(awaited) == 0 {
		t.Fatal("the manual has no table of warnings")
	}

	config := &packages.Config{Mode: packages.LoadAllSyntax, Dir: module, Tests: true, Overlay: map[string][]byte{}}
	for i, b := range programs {
		source, err := complete(b, module)
		if err != nil {
			t.Fatal(err)
		}
		config.Overlay[filepath.Join(module, "docs", programName(i), "main.go")] = source
	}
	for _, action := range vetStrictly(t, config, "./docs/...", ".", "./convert", "./formats", "./grok", "./infer", "./logformat", "./rx", "./sedris") {
		pkg := action.Package
		for _, d := range action.Diagnostics {
			name := filepath.Base(pkg.PkgPath)
			switch _, isAwaited := awaited[name]; {
			case !strings.Contains(d.Message, "warning: "):
			case isAwaited:
				delete(awaited, name)
			case strings.Contains(pkg.PkgPath, "/docs/") || isInExample(pkg, d.Pos):
				t.Errorf("%v: %s", pkg.Fset.Position(d.Pos), d.Message)
			}
		}
	}
	for _, m := range awaited {
		t.Errorf("%s:%d: %s raises no warning for %s", m.page, m.line, m.pattern, m.goType)
	}
}

func vetStrictly(t *testing.T, config *packages.Config, patterns ...string) []*checker.Action {
	// Checking the functions of dependencies would be most of the work. Without
	// them their imports are unused, so only the examples must be free of errors.
	config.ParseFile = func(fset *token.FileSet, name string, source []byte) (*ast.File, error) {
		file, err := parser.ParseFile(fset, name, source, parser.SkipObjectResolution)
		if err == nil && !strings.HasPrefix(name, config.Dir) {
			for _, decl := range file.Decls {
				if f, ok := decl.(*ast.FuncDecl); ok {
					f.Body = nil
				}
			}
		}
		return file, err
	}
	loaded, err := packages.Load(config, patterns...)
	if err != nil {
		t.Fatal(err)
	}
	for _, pkg := range loaded {
		if isTestMain := strings.HasSuffix(pkg.PkgPath, ".test"); len(pkg.Errors) > 0 && !isTestMain {
			t.Fatal(pkg.Errors)
		}
	}
	analyzer := *vet.Analyzer
	analyzer.RunDespiteErrors = true
	if err := vet.Analyzer.Flags.Set("strict", "true"); err != nil {
		t.Fatal(err)
	}
	graph, err := checker.Analyze([]*analysis.Analyzer{&analyzer}, loaded, nil)
	if err != nil {
		t.Fatal(err)
	}
	return graph.Roots
}

// isInExample reports whether pos is in a file of Examples, or in an Example
// elsewhere. That of Warnings is there to raise one.
func isInExample(pkg *packages.Package, pos token.Pos) bool {
	isAround := func(decl ast.Decl) bool {
		f, ok := decl.(*ast.FuncDecl)
		return ok && f.Pos() <= pos && pos < f.End() && strings.HasPrefix(f.Name.Name, "Example") && f.Name.Name != "ExampleFormat_Warnings"
	}
	return strings.HasSuffix(pkg.Fset.Position(pos).Filename, "example_test.go") ||
		slices.ContainsFunc(pkg.Syntax, func(file *ast.File) bool { return slices.ContainsFunc(file.Decls, isAround) })
}

var (
	hasMark     = regexp.MustCompile(`(^|[^%$])\{(\w*:[^}]+)?\}|[])+*?}]!`)
	flagPattern = regexp.MustCompile(`tyre (?:decode|struct|explain) (?:.* )?'([^']+)'`)
)

// The prose and the sh blocks give no types, so their patterns are tried as text and as numbers.
func TestUntypedExamplesRaiseNoWarning(t *testing.T) {
	tried := 0
	try := func(place, pattern string) {
		if !hasMark.MatchString(pattern) {
			return
		}
		for _, warnings := range [][]tyre.Warning{warningsOf[any](pattern), warningsOf[[]int](pattern)} {
			for _, w := range warnings {
				t.Errorf("%s: %s: %v", place, pattern, w)
			}
		}
		tried++
	}
	for _, p := range manual(t) {
		typed := mentions(p)
		for i, line := range p.prose {
			hasType := slices.ContainsFunc(typed, func(m mention) bool { return m.line == i+1 })
			isTable := strings.HasPrefix(line, "|")
			if hasType || isTable && p.name == "docs/upgrading.md" { // which lists what went wrong
				continue
			}
			for _, span := range codeIn(line, isTable) {
				try(fmt.Sprintf("%s:%d", p.name, i+1), span)
			}
		}
	}
	for _, b := range blocksIn(t, "sh") {
		for _, match := range flagPattern.FindAllStringSubmatch(b.text, -1) {
			if !strings.Contains(match[0], "--syntax") {
				try(b.String(), match[1])
			}
		}
	}
	if tried < 50 {
		t.Errorf("only %d patterns were found", tried)
	}
}

// warningsOf returns nothing for a pattern that does not fit T.
func warningsOf[T any](pattern string) []tyre.Warning {
	f, err := tyre.Literal[T](pattern)
	if err != nil {
		return nil
	}
	return f.Warnings()
}
