package infer_test

import (
	"strings"
	"testing"

	"github.com/tyre/tyre/infer"
)

// BenchmarkPattern times a sample of 1,000 lines.
func BenchmarkPattern(b *testing.B) {
	for _, c := range []struct {
		name string
		template
	}{
		{"Hadoop", systems["Hadoop"]},
		{"BlueGene", systems["Blue Gene"]},
		{"access", `«192.0.2.7¦198.51.100.23» - «-¦ana» [«T:02/Jan/2006:15:04:05 -0700»] "GET /cart?id=«#» HTTP/1.1" «200¦404» «#» "-" ` +
			`"Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko)" «#» «#» 0.«#» «HIT¦MISS» «#» «#» eu-west-1 «#»`},
		{"long", systems["Go"] + template(strings.Repeat(" «M»", 100)+strings.Repeat(" ", 2000)+".")},
		{"prose", "«M» «M» «M»"},
	} {
		lines := writeLines(c.template, 1000)
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if _, err := infer.Pattern(lines); (err != nil) != (c.name == "prose") {
					b.Fatal(err)
				}
			}
		})
	}
}
