package props

import (
	"slices"
	"strings"
	"testing"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/base/origin"
	"github.com/tyre/tyre/vm"
)

// reordered returns f with the edges of some states in reverse order. It
// matches the same texts as f, and differs only in which parse wins.
func reordered[T any](f *tyre.Format[T], reverses func(vm.State) bool) *tyre.Format[T] {
	codec := codecOf(f).Preferring(vm.First)
	machine := *codec.Program.Machine()
	machine.States = slices.Clone(machine.States)
	for i, s := range machine.States {
		if reverses(s) {
			machine.States[i].Edges = slices.Clone(s.Edges)
			slices.Reverse(machine.States[i].Edges)
		}
	}
	var err error
	if codec.Program, err = vm.Load(&machine); err != nil {
		panic(err)
	}
	return formatOf[T](codec)
}

func TestPropertiesNoticeBrokenPriority(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		name     string
		reverses func(vm.State) bool
		broken   bool
	}{
		{"no state", func(vm.State) bool { return false }, false},
		{"every state", func(vm.State) bool { return true }, true},
		{"states in loops", func(s vm.State) bool { return s.Origin.(*origin.Site).Loops > 0 }, true},
		{"wide choices", func(s vm.State) bool { return len(s.Edges) > 2 }, true},
	} {
		onSpans, onStructs := regexpProperty, structProperty
		onSpans.simpler, onStructs.simpler = nil, nil
		onSpans.check = func(c spanCase) error {
			return c.checkWith(func(expr string, _ ...tyre.Option) (*tyre.Format[spans], error) {
				return reordered(tyre.Must(tyre.FromRegexp[spans](expr)), test.reverses), nil
			})
		}
		onStructs.check = func(c structCase) error {
			return c.checkWith(func(f *tyre.Format[any]) *tyre.Format[any] { return reordered(f, test.reverses) })
		}
		cases := 20
		if test.broken {
			cases = 300 // at most, since the first failure ends the run
		}
		for name, err := range map[string]error{"spans": onSpans.falsify(*seed, cases), "structs": onStructs.falsify(*seed, cases)} {
			switch {
			case !test.broken && err != nil:
				t.Errorf("%s, reversing %s: %v", name, test.name, err)
			case test.broken && (err == nil || !strings.Contains(err.Error(), "(-want +got)")):
				t.Errorf("%s, reversing %s: got %v, want a difference in values", name, test.name, err)
			}
		}
	}
}
