package main

import (
	"bytes"
	"errors"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/text/encoding/unicode"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"tyre": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "recode": recode, "fill": fill, "written": written},
	})
}

// exits runs "tyre ARGS..." for "exits STATUS ARGS...", and checks its status.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	if status := exitCode(ts.Exec("tyre", args[1:]...)); strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

func exitCode(err error) int {
	if exit := new(exec.ExitError); errors.As(err, &exit) {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

// recode writes a file in other forms, one after another: "recode FROM TO FORM...".
func recode(ts *testscript.TestScript, _ bool, args []string) {
	data := []byte(ts.ReadFile(args[0]))
	for _, form := range args[2:] {
		var err error
		switch form {
		case "unescape":
			var text string
			text, err = strconv.Unquote(`"` + strings.NewReplacer("\n", `\n`, `"`, `\"`).Replace(string(data)) + `"`)
			data = []byte(text)
		case "crlf":
			data = bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n"))
		case "bom":
			data = append([]byte("\uFEFF"), data...)
		case "utf16":
			data, err = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewEncoder().Bytes(data)
		case "gzip", "zstd":
			data, err = compress(form, data)
		case "pad":
			data = append(make([]byte, 5e6), data...)
		case "fill":
			data = append(data, make([]byte, 512)...)
		case "append":
			data = append(data, "more\n"...)
		case "cut":
			data = data[:len(data)-3]
		default:
			ts.Fatalf("unknown form %q", form)
		}
		ts.Check(err)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), data, 0o666))
}

func compress(method string, data []byte) (_ []byte, err error) {
	var b bytes.Buffer
	var w io.WriteCloser = gzip.NewWriter(&b)
	if method == "zstd" {
		if w, err = zstd.NewWriter(&b); err != nil {
			return nil, err
		}
	}
	_, err = w.Write(data)
	err = errors.Join(err, w.Close())
	return b.Bytes(), err
}

// written sets when a file was last modified: "written DATE FILE".
func written(ts *testscript.TestScript, _ bool, args []string) {
	date, err := time.Parse(time.DateOnly, args[0])
	ts.Check(err)
	ts.Check(os.Chtimes(ts.MkAbs(args[1]), date, date))
}

// fill appends a line to a file many times: "fill FILE COUNT LINE".
func fill(ts *testscript.TestScript, _ bool, args []string) {
	n, err := strconv.Atoi(args[1])
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(ts.ReadFile(args[0])+strings.Repeat(args[2]+"\n", n)), 0o666))
}
