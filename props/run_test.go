package props

import (
	"flag"
	"fmt"
	"math/rand"
	"runtime/debug"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/tyre/tyre/internal/testing/scale"
)

var (
	seed       = flag.Int64("seed", 1, "seed of the generated cases")
	exhaustive = flag.Bool("exhaustive", false, "run the whole of each corpus, not a sample")
)

// A property is a claim about generated cases of type C.
type property[C any] struct {
	cases    int // in a full run
	generate func(g *generator) C
	simpler  func(C) []C // nil if cases are not shrunk
	check    func(C) error
}

// falsify tries cases of growing size, and returns the simplest failure it can find.
func (p property[C]) falsify(seed int64, cases int) error {
	parameters := gopter.DefaultTestParametersWithSeed(seed)
	parameters.MinSuccessfulTests = cases
	gen := func(params *gopter.GenParameters) *gopter.GenResult {
		return gopter.NewGenResult(p.generate(&generator{Rand: params.Rng, size: params.MaxSize}), p.shrink)
	}
	var last error // shrinking ends on the case that failed last
	result := prop.ForAll(func(c C) bool {
		err := withoutPanic(func() error { return p.check(c) })
		if err != nil {
			last = fmt.Errorf("%+v\n%w", c, err)
		}
		return err == nil
	}, gen).Check(parameters)
	if last == nil && !result.Passed() {
		return fmt.Errorf("%v: %w\n%s", result.Status, result.Error, result.ErrorStack)
	}
	return last
}

func (p property[C]) shrink(v any) gopter.Shrink {
	var candidates []C
	if p.simpler != nil {
		candidates = p.simpler(v.(C))
	}
	return func() (any, bool) {
		if len(candidates) == 0 {
			return nil, false
		}
		next := candidates[0]
		candidates = candidates[1:]
		return next, true
	}
}

func (p property[C]) holds(t *testing.T) {
	t.Helper()
	t.Parallel()
	cases := scale.Count(p.cases)
	if err := p.falsify(*seed, cases); err != nil {
		t.Errorf("with -seed %d and %d cases: %v", *seed, cases, err)
	}
}

func withoutPanic(check func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("panic: %v\n%s", r, debug.Stack())
		}
	}()
	return check()
}

// shorter returns s with one stretch cut out, in many ways, the longest cuts first.
func shorter(s string) (cuts []string) {
	const everyPlace = 12 // narrower cuts are tried at each offset, to take out any one token
	for width := len(s); width > 0; width = max(width/2, min(width-1, everyPlace)) {
		step := 1
		if width > everyPlace {
			step = width / 2
		}
		for i := 0; i+width <= len(s); i += step {
			cuts = append(cuts, s[:i]+s[i+width:])
		}
	}
	return cuts
}

// simplerInputs returns each input alone, or the shorter forms of the only one.
func simplerInputs(inputs []string) (simpler [][]string) {
	if len(inputs) == 1 {
		inputs = shorter(inputs[0])
	}
	for _, input := range inputs {
		simpler = append(simpler, []string{input})
	}
	return simpler
}

// A generator makes patterns, types and inputs.
type generator struct {
	*rand.Rand
	size   int // from 0 to 100 in the course of a run
	groups int // how many have been named
}

func newGenerator(seed int64) *generator {
	return &generator{Rand: rand.New(rand.NewSource(seed)), size: 50}
}

func (g *generator) oneIn(n int) bool { return g.Intn(n) == 0 }

func pick[T any](g *generator, choices ...T) T { return choices[g.Intn(len(choices))] }
