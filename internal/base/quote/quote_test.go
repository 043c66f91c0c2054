package quote

import (
	"strings"
	"testing"
)

func TestShort(t *testing.T) {
	fill := strings.Repeat("a", maxBytes-1)
	for s, want := range map[string]string{
		"":           `""`,
		"\x1b\n\xff": `"\x1b\n\xff"`,
		fill + "b":   `"` + fill + `b"`,
		fill + "bc":  `"` + fill + `b"...`,
		fill + "é":   `"` + fill + `"...`,
	} {
		if got := Short(s); got != want {
			t.Errorf("Short(%q) = %s, want %s", s, got, want)
		}
	}
}
