package pattern

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
)

// An atomic group keeps the first match that reaches its end, and never tries
// another. The machine has no instruction for that, so the group is rewritten:
// each choice in it may take a later alternative only where no earlier one could
// reach the end. That test is a negative look-ahead, called a guard here.
//
//	(?>ab|a)          ab|(?!ab)a
//	(?>\d+)           \d+(?!\d)
//	(?>\d+(\.\d+)?)   \d+(?!\d)(\.\d+(?!\d)|(?!\.\d))
//	(?>\d+px)         \d+px, since a digit and "p" exclude each other
//	(?>.*x)           refused: the guard (?!.+x) has no bound on its length
//
// The choices are among the branches of an Alt (rewriteBranches), and whether a
// Repeat takes another turn (rewriteRepeat). A guard is left out where the first few
// characters show that two alternatives exclude each other (mayOverlap).

// Atomic returns (?>body), written with ordinary nodes and look-arounds.
// A possessive repeat such as X*+ is (?>X*).
func Atomic(body *Node) (*Node, *Error) { return new(rewriter).atomic(body) }

func (r *rewriter) atomic(body *Node) (*Node, *Error) {
	if hasHole(body) {
		r.fail(errors.New("holds a hole, whose pattern depends on the type"), `write the pattern out, as in \d++! or (?<Name>\d++)`)
	}
	group := *r.rewrite(body, nil)
	if group.height > maxHeight {
		r.failTooLarge()
	}
	if r.err != nil {
		return nil, errorAt(body.Pos, "%v", r.err)
	}
	group.atomicBody, group.Pos, group.End = body, body.Pos, body.End
	return &group, nil
}

func hasHole(n *Node) bool { return n.Op == Hole || n.Marked && slices.ContainsFunc(n.Subs, hasHole) }

// A rewriter rewrites the atomic groups of one pattern and builds its look-arounds,
// which all count against one limit. Once it has failed, the nodes that it returns mean nothing.
type rewriter struct {
	work int   // how many nodes it has visited and made
	err  error // its first failure
}

// maxWork bounds the work of a rewriter, which can be far more than the nodes
// that were written. It allows a choice among some hundreds of words, or some
// thousands of ordinary groups.
const maxWork = 1 << 20

func (r *rewriter) fail(cause error, remedy string) {
	if r.err == nil {
		r.err = fmt.Errorf("the atomic group or possessive repeat %w: %s", cause, remedy)
	}
}

func (r *rewriter) failTooLarge() {
	r.fail(errors.New("has too many choices, with those before it"), "make fewer or smaller parts atomic")
}

// spend counts n nodes as visited, and reports whether the rewriter can go on.
func (r *rewriter) spend(n int) bool {
	r.work += n
	if r.work > maxWork {
		r.failTooLarge()
	}
	return r.err == nil
}

// rewrite returns n with a guard on each choice that needs one, or n itself if
// none does. rest is what follows n up to the end of the group, and belongs in
// each guard: (?>(a|ab)b) is (a|(?!ab)ab)b.
//
// An atomic group within n has its guards already: (?>(?>a+)b) is a+(?!a)b.
func (r *rewriter) rewrite(n *Node, rest []*Node) *Node {
	if len(n.Subs) == 0 || n.atomicBody != nil || !r.spend(1+len(rest)) {
		return n
	}
	var subs []*Node
	switch n.Op {
	case Repeat:
		return r.rewriteRepeat(n, rest)
	case Alt:
		subs = r.rewriteBranches(n.Subs, rest)
	default:
		subs = r.rewriteItems(n.Subs, rest)
	}
	if slices.Equal(subs, n.Subs) {
		return n
	}
	return n.With(subs...)
}

func (r *rewriter) rewriteItems(items, rest []*Node) []*Node {
	rewritten, toEnd := make([]*Node, len(items)), slices.Concat(items, rest)
	for i, item := range items {
		rewritten[i] = r.rewrite(item, toEnd[i+1:])
	}
	return rewritten
}

// rewriteBranches guards each branch against those before it: (?>a|b|[ab]c) is a|b|(?!a|b)[ab]c.
func (r *rewriter) rewriteBranches(branches, rest []*Node) []*Node {
	rewritten := make([]*Node, len(branches))
	var earlier []alternative
	for i, branch := range branches {
		own := r.alternative(branch, rest)
		rewritten[i] = guarded(r.guard(earlier, own), r.rewrite(branch, rest))
		earlier = append(earlier, own)
	}
	return rewritten
}

// rewriteRepeat guards the choice between another turn and leaving the repeat.
// The guard goes on whichever of the two the repeat tries second.
func (r *rewriter) rewriteRepeat(n *Node, rest []*Node) *Node {
	body := n.Subs[0]
	if n.Max == 0 {
		return n
	}
	afterTurn := rest
	if n.Max != 1 {
		if body.MatchesEmpty() { // engines differ on which match of (a?)* is the first
			r.fail(errors.New("repeats something that can match nothing"), "make each turn read a character")
			return n
		}
		afterTurn = slices.Concat([]*Node{n.withCounts(0, compile.Unbounded)}, rest)
	}
	again, leave := r.alternative(body, afterTurn), r.alternative(sequenceOf(), rest)
	needsGuard := n.Min != n.Max && again.mayOverlap(leave)
	if r.turnsDiffer(n, afterTurn, needsGuard) {
		return r.unroll(n, rest)
	}

	turn := r.rewrite(body, afterTurn)
	switch {
	case !needsGuard && turn == body: // (?>a+b) is a+b
		return n
	case !needsGuard: // the guards are all within the turn: (?>(a|ab)?b) is (a|(?!ab)ab)?b
		return n.With(turn)
	case n.Lazy && n.Min > 0: // the first turn is no choice: (?>\w+?x) is \w((?!x)\w)*?x
		return r.unroll(n, rest)
	case n.Lazy: // (?>\w*?x) is ((?!x)\w)*?x
		return n.With(guarded(r.guard([]alternative{leave}, again), turn))
	}
	exit := r.guard([]alternative{again}, leave)
	switch {
	case r.err != nil:
		return n
	case n.Max == 1: // (?>a?) is a|(?!a), since a?(?!a) would fail on "aa"
		return Node{Op: Alt, Reshaped: true, Pos: n.Pos, End: n.End}.With(turn, exit)
	}
	return sequenceOf(n.With(turn), exit) // (?>a*) is a*(?!a)
}

// turnsDiffer reports whether the turns of the repeat n may need different guards.
// needsGuard says whether its own choice, of going on or leaving, needs one.
//
// afterTurn is exactly what follows each turn of x?, x* and x+. For other counts it
// allows too much, so it can show that a turn needs no guard, but cannot go into one:
//
//	(?>a{2,4}b)     alike, since nothing needs a guard
//	(?>a{2,})       alike, since one guard after the last turn will do: a{2,}(?!a)
//	(?>a{2,3})      different, since "a" may follow the third turn and not the second
//	(?>(ab|a){2})   different, since only the second turn needs a guard: (ab|a)(ab|(?!ab)a)
func (r *rewriter) turnsDiffer(n *Node, afterTurn []*Node, needsGuard bool) bool {
	isEndless := n.Max == compile.Unbounded
	if n.Max == 1 || isEndless && n.Min <= 1 {
		return false
	}
	// A guard may be refused only because afterTurn allows too much, so r must not fail with it.
	trial, body := rewriter{work: r.work}, n.Subs[0]
	bodyNeedsGuard := trial.rewrite(body, afterTurn) != body || trial.err != nil
	r.spend(trial.work - r.work)
	return bodyNeedsGuard || needsGuard && !isEndless
}

// unroll rewrites a repeat with its first turn written out: x{2,5} as xx{1,4},
// and x{0,5} as (xx{0,4})?.
func (r *rewriter) unroll(n *Node, rest []*Node) *Node {
	if n.Marked { // the marks of (?>(a)!{2,4}) would no longer form one list
		r.fail(errors.New("has a mark in a repeat whose turns need different checks"), "keep the whole repeat, or write it with * or +")
		return n
	}
	r.spendOnCopy(n.Subs[0])
	unrolled := sequenceOf(n.Subs[0], n.withCounts(n.LaterCounts()))
	if n.Min == 0 {
		unrolled = n.withCounts(0, 1).With(unrolled)
	}
	rewritten := *r.rewrite(unrolled, rest)
	rewritten.Reshaped = true
	return &rewritten
}

// spendOnCopy counts the nodes of n, as later stages will meet them once more.
func (r *rewriter) spendOnCopy(n *Node) {
	for i := 0; r.spend(1) && i < len(n.Subs); i++ {
		r.spendOnCopy(n.Subs[i])
	}
}

// guard returns the look-ahead that lets own be taken only where all the earlier
// alternatives fail, or nil if none of them can match where own does.
func (r *rewriter) guard(earlier []alternative, own alternative) *Node {
	var overlapping []*Node
	for _, a := range earlier {
		if a.mayOverlap(own) {
			overlapping = append(overlapping, a.node)
		}
	}
	if !r.spend(len(earlier)) || len(overlapping) == 0 {
		return nil
	}
	body := overlapping[0]
	if len(overlapping) > 1 {
		body = Node{Op: Alt, Pos: body.Pos, End: own.node.End}.With(overlapping...)
	}
	n, err := r.assertion(body, false, true)
	if err != nil {
		r.fail(fmt.Errorf("needs a look-ahead that %w", err), `let each choice in it depend on a few characters, as in [^,]*+, or use an ordinary group`)
		return nil
	}
	return n
}

func guarded(guard, n *Node) *Node {
	if guard == nil {
		return n
	}
	return sequenceOf(guard, n)
}

// An alternative is one branch of a choice, with all that follows it in the group.
// Those of the choice in (?>(a|bc)d) are ad and bcd.
type alternative struct {
	node *Node

	// prefix[i] holds every character that the text can have i places after the
	// choice, where the alternative matches. Beyond the end of a match that is any
	// character, so for a|bc the sets are [ab], then any, any and any.
	prefix [prefixLength]charset.Set
}

// prefixLength is enough to tell apart the delimiters of quoted text, as in "x" and "".
// Alternatives that differ only further on get a guard that they do not need:
// (?>abcx|abcy) has none, but (?>abcdx|abcdy) is abcdx|(?!abcdx)abcdy.
const prefixLength = 4

// mayOverlap reports whether a and other might both match at one place.
func (a alternative) mayOverlap(other alternative) bool {
	for i := range prefixLength {
		if !a.prefix[i].Overlaps(other.prefix[i]) {
			return false
		}
	}
	return true
}

func (r *rewriter) alternative(branch *Node, rest []*Node) alternative {
	a := alternative{node: sequenceOf(slices.Concat([]*Node{branch}, rest)...)}
	ends := r.fillPrefix(&a, a.node, 1<<0)
	for i := bits.TrailingZeros8(uint8(ends)); i < prefixLength; i++ { // from the earliest end on
		a.prefix[i] = charset.Any
	}
	return a
}

// offsets is a set of places in a prefix. Bit i stands for the place after i characters.
type offsets uint8

const allOffsets offsets = 1<<prefixLength - 1

// fillPrefix adds to a.prefix what n reads if it begins at any of from, and returns
// where in the prefix it can end: ab? goes from 0 to 1 and 2. It takes every assertion to hold.
func (r *rewriter) fillPrefix(a *alternative, n *Node, from offsets) (ends offsets) {
	if from == 0 || !r.spend(1) {
		return 0
	}
	switch n.Op {
	case Literal, Class:
		for i := range prefixLength {
			if from&(1<<i) != 0 {
				a.prefix[i] = charset.Union(a.prefix[i], n.Set)
			}
		}
		return (from << 1) & allOffsets
	case Alt:
		for _, sub := range n.Subs {
			ends |= r.fillPrefix(a, sub, from)
		}
		return ends
	case Repeat:
		for turns := 0; from != 0; turns++ {
			if turns >= n.Min {
				from &^= ends // an earlier turn began at those, so this one would add nothing
				ends |= from
			}
			if turns == n.Max {
				break
			}
			from = r.fillPrefix(a, n.Subs[0], from)
		}
		return ends
	}
	for _, sub := range n.Subs {
		from = r.fillPrefix(a, sub, from)
	}
	return from
}
