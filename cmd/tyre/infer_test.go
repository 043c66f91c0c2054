package main

import (
	"os/exec"
	"testing"

	"github.com/tyre/tyre/cmd/tyre/internal/display"
)

func TestShellWordsStayText(t *testing.T) {
	bash, err := exec.LookPath("bash")
	if err != nil {
		t.Skip("no bash")
	}
	for _, s := range []string{"", "app.log", "a b", `it's "$HOME" \n`, "`echo x` $(echo y); !!", "~", "*", "{a,b}", "größe", "a\tb\n'\\\x1b[0m1", "\xff\u202e"} {
		word := shellWord(s)
		out, err := exec.Command(bash, "-c", "printf '[%s]' "+word).Output()
		if string(out) != "["+s+"]" || err != nil || display.Line(word) != word {
			t.Errorf("%q is written %s, which the shell reads as %q (%v)", s, word, out, err)
		}
	}
}
