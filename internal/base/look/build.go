package look

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"slices"
	"sync"

	"github.com/tyre/tyre/internal/base/charset"
)

const (
	// MaxLength is how many characters a look-around may see on either side.
	// A stream holds that many beyond a token.
	MaxLength = 255

	// MaxSteps bounds the work of one evaluation, to some tens of microseconds.
	// An exact IPv4 address takes a few thousand; most look-arounds, under ten.
	MaxSteps = 10_000
)

// The reasons for which New refuses an automaton.
var (
	ErrTooLong     = fmt.Errorf("can look at more than %d characters", MaxLength)
	ErrTooManyWays = errors.New("can match in too many ways")
)

// New returns the assertion that the automaton at start, which has no cycle,
// matches; or if negated, that it does not. It reads backward if behind is set.
// body is its text.
func New(start *Node, body string, behind, negated bool) (*Assertion, error) {
	a := &Assertion{Behind: behind, Negated: negated, Body: body, start: start}
	whole := a.measure(start, map[*Node]*extent{})
	a.Before, a.After, a.Steps = whole.against, whole.along, whole.steps
	if behind {
		a.Before, a.After = a.After, a.Before
	}
	switch {
	case max(a.Before, a.After) > MaxLength:
		return nil, ErrTooLong
	case a.Steps > MaxSteps:
		return nil, ErrTooManyWays
	}
	slices.SortFunc(a.Classes, slices.Compare)
	a.Classes = slices.CompactFunc(a.Classes, slices.Equal)
	a.fillTable()
	return a, nil
}

// Of returns assertions of package regexp as an Assertion.
func Of(op syntax.EmptyOp) *Assertion {
	a, ok := plain.Load(op)
	if !ok {
		a, _ = New(&Node{Assert: op}, "", false, false) // one node is within the limits
		plain.Store(op, a)
	}
	return a.(*Assertion)
}

var plain sync.Map // from syntax.EmptyOp to *Assertion

// EndWithin returns the assertion that at most n characters are left, where n is
// less than MaxLength.
func EndWithin(n int) *Assertion {
	start := new(Node)
	for range n + 1 {
		start = &Node{Reads: true, Class: charset.Any, Next: []*Node{start}}
	}
	a, _ := New(start, fmt.Sprintf("(?s:.){%d}", n+1), false, true) // a chain that short is within the limits
	return a
}

// An extent describes the paths from one node to the end.
type extent struct {
	along, against int         // how far they look in the direction of reading, and in the other
	steps          int         // how many nodes matches may visit
	first          charset.Set // the characters with which they can begin
}

// measure returns the extent of n, and adds the classes on its paths to a.Classes.
func (a *Assertion) measure(n *Node, known map[*Node]*extent) *extent {
	if e := known[n]; e != nil {
		return e
	}
	e := &extent{}
	if len(n.Next) == 0 {
		e.first = charset.Any
	}
	// Of branches that begin with different characters, as in (ab|cd), all but
	// one fail at once. Otherwise, as in (ab|ac), each may be followed far.
	longest, total, exclusive := 0, 0, true
	for _, next := range n.Next {
		rest := a.measure(next, known)
		e.along, e.against = max(e.along, rest.along), max(e.against, rest.against)
		longest, total = max(longest, rest.steps), total+rest.steps
		exclusive = exclusive && next.Reads && !e.first.Overlaps(rest.first)
		e.first = charset.Union(e.first, rest.first)
	}
	e.steps = 1 + total
	if exclusive {
		e.steps = len(n.Next) + longest
	}

	before, after := 0, 0
	switch {
	case n.Reads:
		e.along, e.against, e.first = e.along+1, max(e.against-1, 0), n.Class
		a.Classes = append(a.Classes, n.Class)
	case n.Look != nil:
		before, after = n.Look.Before, n.Look.After
		e.steps += n.Look.Steps
		a.Classes = append(a.Classes, n.Look.Classes...)
	case n.Assert != 0:
		before, after = int(min(n.Assert&looksBack, 1)), int(min(n.Assert&looksAhead, 1))
		a.Classes = append(a.Classes, charset.Word, charset.Single('\n'))
	}
	if a.Behind {
		before, after = after, before
	}
	e.along, e.against = max(e.along, after), max(e.against, before)
	e.steps = min(e.steps, MaxSteps+1) // so that sums cannot overflow
	known[n] = e
	return e
}
