package pattern

import (
	"errors"
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/look"
)

// A look-around is a leaf of the tree, and its body becomes a small automaton
// that package look runs. The body must have a bounded length, so it first loses
// what cannot change the answer (trimmed), and is then built (lookBuilder):
//
//	(?=a\d+x*)    looks for a\d
//	(?<=x*\d+a)   looks back for \da
//	(?=a+b)       is refused, since no end of it can go

// LookAround returns (?=body), or with behind (?<=body), or with negated (?!body)
// or (?<!body). It is a leaf, an Assert, and has the place of body in the source.
func LookAround(body *Node, behind, negated bool) (*Node, *Error) {
	return new(rewriter).lookAround(body, behind, negated)
}

func (r *rewriter) lookAround(body *Node, behind, negated bool) (*Node, *Error) {
	if body.Marked {
		return nil, errorAt(body.Pos, "a look-around keeps nothing, so it cannot hold a mark: write a pattern in place of a hole, and keep the text outside")
	}
	n, err := r.assertion(body, behind, negated)
	switch {
	case errors.Is(err, look.ErrTooLong):
		return nil, errorAt(body.Pos, "the look-around %v: write a count such as {0,20} in place of * or +, or match the text and leave it unkept", err)
	case err != nil:
		return nil, errorAt(body.Pos, "the look-around %v: give it fewer repeats and alternatives, or match the text and leave it unkept", err)
	}
	return n, nil
}

// assertionWork is what the tables of one look-around count for, in nodes.
// With maxWork, it allows a pattern some 16,000 short look-arounds.
const assertionWork = 64

// assertion is like lookAround, but body may hold marks, as a guard's copy of an
// atomic group does. They keep nothing. The error is a phrase for the caller's message.
func (r *rewriter) assertion(body *Node, behind, negated bool) (*Node, error) {
	needed := trimmed(body, behind)
	b := lookBuilder{behind: behind}
	start := b.build(needed, new(look.Node))
	if b.err != nil {
		return nil, b.err
	}
	r.work += assertionWork + b.parts
	if r.work > maxWork {
		return nil, errors.New("is more than one pattern has room for")
	}
	a, err := look.New(start, needed.Regex().String(), behind, negated)
	return &Node{Op: Assert, Assert: look.Op, Look: a, Sought: needed, Pos: body.Pos, End: body.End}, err
}

// trimmed returns n without what cannot change whether it matches. That lies at
// its far end: the right of a look-ahead, and the left of a look-behind.
// If n matches everywhere, the result is the empty sequence.
func trimmed(n *Node, behind bool) *Node {
	if n.atomicBody != nil && !behind { // with nothing after it, any match will do: (?=\d++) is (?=\d)
		n = n.atomicBody
	}
	// attach puts the far end back on the items nearer to the position.
	attach := func(near []*Node, far *Node) *Node {
		if behind {
			return sequenceOf(slices.Concat([]*Node{far}, near)...)
		}
		return sequenceOf(append(slices.Clip(near), far)...)
	}
	switch n.Op {
	case Keep:
		return trimmed(n.Subs[0], behind)
	case Concat: // items go until something is left of one: (?=ab+c*d?) is (?=ab)
		for items := n.Subs; len(items) > 0; {
			var far *Node
			if behind {
				far, items = items[0], items[1:]
			} else {
				far, items = items[len(items)-1], items[:len(items)-1]
			}
			far = trimmed(far, behind)
			if !isEmpty(far) {
				return attach(items, far)
			}
		}
		return sequenceOf()
	case Alt: // each branch has a far end: (?=a+|b+) is (?=a|b), and (?=a|b*) always holds
		branches := make([]*Node, len(n.Subs))
		for i, sub := range n.Subs {
			branches[i] = trimmed(sub, behind)
			if isEmpty(branches[i]) {
				return branches[i]
			}
		}
		return n.With(branches...)
	case Repeat: // the least number of turns will do
		if n.Min == 0 {
			return sequenceOf()
		}
		far := trimmed(n.Subs[0], behind)
		switch {
		case n.Min == 1 || isEmpty(far): // (?=(ab?)+) is (?=a)
			return far
		case far == n.Subs[0]: // (?=a{3,}) is (?=a{3})
			return n.withCounts(n.Min, n.Min)
		}
		return attach([]*Node{n.withCounts(n.Min-1, n.Min-1)}, far) // (?=(ab?){3,}) is (?=(ab?){2}a)
	}
	return n
}

func isEmpty(n *Node) bool { return n.Op == Concat && len(n.Subs) == 0 }

// A lookBuilder makes the automaton of a look-around, which reads away from the
// position: that of (?<=ab) reads "b" and then "a". It is built from the far end,
// so that each node's successor is there before it. Repeats are written out, so it has no cycle.
type lookBuilder struct {
	behind bool
	parts  int // how many have been built
	err    error
}

// build returns the node that matches n and goes on to next.
func (b *lookBuilder) build(n *Node, next *look.Node) *look.Node {
	b.parts++
	if b.parts > look.MaxSteps && b.err == nil {
		b.err = look.ErrTooManyWays
	}
	if b.err != nil {
		return next
	}
	switch n.Op {
	case Literal, Class:
		return &look.Node{Reads: true, Class: n.Set, Next: []*look.Node{next}}
	case Assert:
		return &look.Node{Assert: n.Assert, Look: n.Look, Next: []*look.Node{next}}
	case Alt:
		fork := new(look.Node)
		for _, sub := range n.Subs {
			fork.Next = append(fork.Next, b.build(sub, next))
		}
		return fork
	case Repeat:
		if n.Max == compile.Unbounded {
			b.err = look.ErrTooLong
			return next
		}
		exit := next
		for range n.Max - n.Min { // x{1,3} is x(x(x)?)?
			next = &look.Node{Next: []*look.Node{exit, b.build(n.Subs[0], next)}}
		}
		for range n.Min {
			next = b.build(n.Subs[0], next)
		}
		return next
	}
	farFirst := slices.Backward(n.Subs)
	if b.behind {
		farFirst = slices.All(n.Subs)
	}
	for _, sub := range farFirst {
		next = b.build(sub, next)
	}
	return next
}
