package doccheck

import (
	"encoding/json"
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/tools/imports"
)

// preamble starts a block that has no package clause. Package imports drops
// what the block does not use, and adds the standard library. To add a package it
// runs the go command and may search the module cache, so the usual ones are here.
const preamble = `package main

import (
	"errors"
	"fmt"
	"io"
	"net/netip"
	"os"
	"strings"
	"time"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/convert"
	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/grok"
	"github.com/tyre/tyre/infer"
	"github.com/tyre/tyre/logformat"
	"github.com/tyre/tyre/rx"
	"github.com/tyre/tyre/sedris"
)

`

// A go block is a program, with or without its package clause and imports,
// that prints what its Output comment says. It runs in an empty directory.
//
// A console block is commands, each after "$ " and followed by what it prints.
// They run at the root of the repository, so they must write no files.
func TestExamples(t *testing.T) {
	watchSources(t)
	programs := blocksIn(t, "go")
	bin := build(t, programs)

	for i, b := range programs {
		t.Run(b.String(), func(t *testing.T) {
			want, ok := outputComment(b.text)
			if !ok {
				t.Fatal("the block has no // Output: comment")
			}
			cmd := exec.Command(filepath.Join(bin, "blocks"))
			if needsOwnProgram.MatchString(b.text) {
				cmd = exec.Command(filepath.Join(bin, programName(i)))
			}
			cmd.Env = append(cmd.Environ(), "BLOCK="+programName(i))
			cmd.Dir = t.TempDir()
			checkOutput(t, cmd, want)
		})
	}

	for _, b := range blocksIn(t, "console") {
		t.Run(b.String(), func(t *testing.T) {
			shell, err := exec.LookPath("sh")
			if err != nil {
				t.Skip(err)
			}
			session, ok := strings.CutPrefix(b.text, "$ ")
			if !ok {
				t.Fatal(`the block does not start with "$ "`)
			}
			for step := range strings.SplitSeq(session, "\n$ ") {
				command, want, _ := strings.Cut(step, "\n")
				cmd := exec.Command(shell, "-c", command)
				cmd.Dir = root
				cmd.Env = append(cmd.Environ(), "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"))
				checkOutput(t, cmd, want)
			}
		})
	}
}

// watchSources lists the module's directories. The go command caches a test's
// result by what the test itself opens, and does not see what build reads.
func watchSources(t *testing.T) {
	err := filepath.WalkDir(root, func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && name != root && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func programName(i int) string { return fmt.Sprint("block", i) }

// Linking is most of the work, so the blocks become packages of one program. The
// exceptions are those that would notice: they print their package's name, or
// may change what all of them share before main begins.
var needsOwnProgram = regexp.MustCompile(`\bmain\.[A-Za-z]|\bRegister[[(]|\bDefaultRegistry\b|\bfunc init\(`)

var packageClause = regexp.MustCompile(`(?m)^package main\b`)

// dispatcher is that one program. It lacks the imports of the blocks, and a case for each.
const dispatcher = `package main

import "os"
%s
func main() {
	switch os.Getenv("BLOCK") {
	%s
	}
}
`

// build compiles the programs and the tyre command, and returns the directory
// that holds them. An overlay puts the programs in this module, so they need
// no go.mod of their own and leave nothing in the checkout.
func build(t *testing.T, programs []block) string {
	module, err := filepath.Abs(root)
	if err != nil {
		t.Fatal(err)
	}
	scratch, bin := t.TempDir(), t.TempDir()
	write := func(name string, data []byte) string {
		name = filepath.Join(scratch, name)
		if err := os.WriteFile(name, data, 0o666); err != nil {
			t.Fatal(err)
		}
		return name
	}

	packages := []string{"./cmd/tyre", "./docs/blocks"}
	files := make(map[string]string)
	var imported, cases string
	for i, b := range programs {
		source, err := complete(b, module)
		if err != nil {
			t.Fatal(err)
		}
		name := programName(i)
		if needsOwnProgram.MatchString(b.text) {
			packages = append(packages, "./docs/"+name)
		} else {
			source = packageClause.ReplaceAll(source, []byte("package "+name))
			source = append(source, "\nfunc RunBlock() { main() }\n"...)
			imported += fmt.Sprintf("import %q\n", "github.com/tyre/tyre/docs/"+name)
			cases += fmt.Sprintf("case %q: %[1]s.RunBlock()\n", name)
		}
		files[filepath.Join(module, "docs", name, "main.go")] = write(name+".go", source)
	}
	files[filepath.Join(module, "docs", "blocks", "main.go")] = write("blocks.go", fmt.Appendf(nil, dispatcher, imported, cases))
	overlay, err := json.Marshal(map[string]map[string]string{"Replace": files})
	if err != nil {
		t.Fatal(err)
	}

	// Linking is faster without debugging information.
	cmd := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s -w", "-overlay", write("overlay.json", overlay), "-o", bin)
	cmd.Args = append(cmd.Args, packages...)
	cmd.Dir = module
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("go build: %v\n%s", err, out)
	}
	return bin
}

// complete returns a block as a Go file whose errors point into its page.
func complete(b block, module string) ([]byte, error) {
	source := fmt.Sprintf("//line %s:%d\n%s", filepath.Join(module, b.page), b.line, b.text)
	if _, err := parser.ParseFile(token.NewFileSet(), "", source, parser.PackageClauseOnly); err == nil {
		return []byte(source), nil
	}
	return imports.Process("main.go", []byte(preamble+source), nil)
}

// outputComment returns the text of the comment that starts with "Output:".
func outputComment(source string) (text string, ok bool) {
	_, rest, ok := strings.Cut(source, "// Output:")
	text, rest, _ = strings.Cut(rest, "\n")
	for line := range strings.Lines(rest) {
		comment, more := strings.CutPrefix(strings.TrimSpace(line), "//")
		if !more {
			break
		}
		text += "\n" + strings.TrimPrefix(comment, " ")
	}
	return text, ok
}

// checkOutput runs cmd, which must succeed and print want, apart from white
// space at either end.
func checkOutput(t *testing.T, cmd *exec.Cmd, want string) {
	t.Helper()
	got, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", cmd, err, got)
	}
	if diff := cmp.Diff(strings.TrimSpace(want), strings.TrimSpace(string(got))); diff != "" {
		t.Errorf("output (-documented +printed):\n%s", diff)
	}
}
