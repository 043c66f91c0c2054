package vm

// `\d\d?:\d\d` has a fork after its first digit, and so takes two moves. But the
// fork nearly always goes one way, so the first move can speculate: it checks all
// of `\d\d:\d\d`, and has the move for `\d` as its fallback.
//
// Dates and numbers are full of such forks, and a move that guesses its way
// through them checks a whole timestamp at once. A guess is sound if
// no other branch of the fork could begin with the character that the guess
// reads next, for then the fork would have taken that branch and left no choice.
// If the text is otherwise, the move falls back on one with fewer guesses.

// maxGuesses bounds the moves that one wrong guess wastes.
const maxGuesses = 3

// speculate makes m, which takes br, go further by guessing, if it can.
func (b *moveBuilder) speculate(m *move, br branch) {
	certain := m.fixed.lanes
	for guesses := 1; guesses <= maxGuesses && m.class == nil && m.next != nil; guesses++ {
		var longer move
		if !b.extend(&longer, br, guesses) {
			return
		}
		shorter := b.newMove()
		shorter.action, shorter.other = m.action, m.other
		m.action = longer.action
		m.fallback, m.certain = shorter, certain
	}
}

// guess returns the branch of the fork after a state that is likely to be
// taken, if the next character alone would decide on it.
func (b *moveBuilder) guess(state int32) (likely branch, ok bool) {
	if len(b.program.states[state].edges) != 2 {
		return likely, false
	}
	branches := b.flatten(nil, nil, state, maxMoves)
	if len(branches) != 2 || b.firsts[branches[0].to].overlaps(b.firsts[branches[1].to]) {
		return likely, false
	}
	// An optional digit or letter is usually there; optional punctuation is not.
	const broad = 10
	likely = branches[1]
	if b.firsts[branches[0].to].size() >= broad {
		likely = branches[0]
	}
	// How often a broad class repeats is not worth a guess.
	to := &b.program.states[likely.to]
	return likely, to.reads() && b.canonical(likely.to) != b.canonical(state)
}
