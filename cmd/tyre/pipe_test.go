package main

import (
	"bufio"
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// A session is the command, running between pipes that the test holds open.
type session struct {
	t              *testing.T
	cmd            *exec.Cmd
	output         io.Closer
	stdin          io.Writer
	stdout, stderr *bufio.Reader
}

func start(t *testing.T, args ...string) *session {
	t.Parallel()
	// Only a command that hangs meets this limit.
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	cmd := exec.CommandContext(ctx, "tyre", args...)
	stdin, _ := cmd.StdinPipe()
	stdout, _ := cmd.StdoutPipe()
	stderr, _ := cmd.StderrPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		cancel()
		cmd.Wait()
	})
	return &session{t, cmd, stdout, stdin, bufio.NewReader(stdout), bufio.NewReader(stderr)}
}

func (s *session) send(text string) {
	s.t.Helper()
	if _, err := io.WriteString(s.stdin, text); err != nil {
		s.t.Fatal(err)
	}
}

func (s *session) expect(from *bufio.Reader, part string) {
	s.t.Helper()
	if line, err := from.ReadString('\n'); !strings.Contains(line, part) {
		s.t.Fatalf("read %q (%v), want a line with %q", line, err, part)
	}
}

const syslogLine = "Mar  5 10:00:00 web1 sshd[7]: "

func TestRecordsLeaveAsTheyArrive(t *testing.T) {
	for name, test := range map[string]struct {
		args   []string
		header bool
		method string
	}{
		"jsonl":   {},
		"workers": {args: []string{"--workers", "4"}},
		"csv":     {args: []string{"-o", "csv"}, header: true},
		"table":   {args: []string{"-o", "table"}, header: true},
		"gzip":    {method: "gzip"},
		"zstd":    {method: "zstd"},
	} {
		t.Run(name, func(t *testing.T) {
			s := start(t, append([]string{"decode"}, test.args...)...)
			for i, message := range []string{"first", "second"} {
				data := []byte(syslogLine + message + "\n")
				if test.method != "" {
					data, _ = compress(test.method, data)
				}
				if s.send(string(data)); i == 0 && test.header {
					s.expect(s.stdout, "host")
				}
				s.expect(s.stdout, message)
			}
			s.expect(s.stderr, "tyre: <stdin>: detected syslog-3164")
		})
	}
}

func TestDetectionWaitsOutABanner(t *testing.T) {
	s := start(t, "decode")
	s.send("Starting up\n")
	s.expect(s.stderr, "no format fits so far")
	s.send(syslogLine + "ready\n")
	s.expect(s.stdout, `"message":"ready"`)
	s.expect(s.stderr, "detected syslog-3164")
	s.expect(s.stderr, "its times give no year")
	s.expect(s.stderr, "passed over 1 line before the first record")
}

func TestClosedPipeEndsItQuietly(t *testing.T) {
	s := start(t, "decode", "-e", "{n:int}")
	s.send("1\n")
	s.expect(s.stdout, `{"n":1}`)
	s.output.Close()
	s.send("2\n") // and the input stays open
	if said, _ := io.ReadAll(s.stderr); len(said) > 0 {
		t.Errorf("said %q, want nothing", said)
	}
	if status := exitCode(s.cmd.Wait()); status != 0 {
		t.Errorf("exit status %d, want 0", status)
	}
}

func TestRedirectedFilesAreNotOverwritten(t *testing.T) {
	for _, test := range []struct {
		args    []string
		asInput bool
		want    string
	}{
		{[]string{"--rejects", "a.log"}, true, "--rejects a.log would overwrite the input <stdin>"},
		{[]string{"--rejects", "a.log"}, false, "--rejects a.log is where the output or the messages go"},
		{[]string{"a.log"}, false, "a.log is both an input and the output"},
	} {
		cmd := exec.Command("tyre", append([]string{"decode", "-e", "{n:int}"}, test.args...)...)
		cmd.Dir = t.TempDir()
		path := filepath.Join(cmd.Dir, "a.log")
		if err := os.WriteFile(path, []byte("1\nx\n"), 0o666); err != nil {
			t.Fatal(err)
		}
		file, err := os.OpenFile(path, os.O_RDWR|os.O_APPEND, 0)
		if err != nil {
			t.Fatal(err)
		}
		var said strings.Builder
		if cmd.Stderr = &said; test.asInput {
			cmd.Stdin = file
		} else {
			cmd.Stdout = file
		}
		status := exitCode(cmd.Run())
		file.Close()
		if after, _ := os.ReadFile(path); status != 2 || !strings.Contains(said.String(), test.want) || string(after) != "1\nx\n" {
			t.Errorf("%v: status %d, said %q, left %q; want 2, %q and the file as it was", test.args, status, &said, after, test.want)
		}
	}
}

func TestFullDeviceIsAnError(t *testing.T) {
	full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0)
	if err != nil {
		t.Skip(err)
	}
	defer full.Close()
	commands := []string{
		"--help", "-h", "--version", "help", "completion bash", "completion zsh", "completion fish", "completion powershell", "__complete dec",
		"formats", "explain {n:int}", "struct -e {n:int}", "decode -e {text}", "infer",
	}
	for _, cmd := range newRootCommand(nil).Commands() {
		commands = append(commands, "help "+cmd.Name(), cmd.Name()+" --help")
	}
	for _, args := range commands {
		var stderr strings.Builder
		cmd := exec.Command("tyre", strings.Fields(args)...)
		cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader("2024-03-05 10:00:00 up 1\n2024-03-05 10:00:01 up 2\n"), full, &stderr
		if status := exitCode(cmd.Run()); status != 2 || strings.Count(stderr.String(), "no space left") != 1 {
			t.Errorf("tyre %s: exit status %d and %q; want 2 and one message", args, status, &stderr)
		}
	}
}
