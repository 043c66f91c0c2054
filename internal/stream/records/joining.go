package records

import (
	"errors"
	"regexp/syntax"
	"slices"
	"sync"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/base/look"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/typing/count"
	"github.com/tyre/tyre/vm"
)

// A Joining tells which lines open a record of some format. The other lines join the
// record before them. It is safe for concurrent use.
//
// The format may itself spell out line feeds, as `\d+\n\d+ .*` does. The lines that it
// covers are the header of a record. Here the second looks like a first line, but it opens
// no record while the header needs it: "1\n2 a\n3\n4 b" is two records, and not three.
type Joining struct {
	opener *vm.Program // matches a prefix of the lines that open a record
	trails sync.Pool

	// Also, if not nil, tells of further lines that open a record.
	Also func(line string) bool

	header *vm.Program // matches a whole header
	breaks int         // the most line feeds that a header has
}

// NewJoining returns the Joining for the format re, of which program is the
// machine. If all its matches have the same number of lines, a header has that many.
// Otherwise nothing tells where it ends, and it is taken to be one line.
func NewJoining(re *compile.Regex, program *vm.Program) (*Joining, error) {
	if breaks := count.PerMatch(re, lineFeeds); breaks.IsFixed() {
		return newJoining(re, program, breaks.Most)
	}
	return newJoining(re, program, 0)
}

// NewJoiningAt returns the Joining for records that begin with a match of start.
func NewJoiningAt(start *compile.Regex) (*Joining, error) {
	breaks := count.PerMatch(start, spelledLineFeeds).Most
	if breaks == count.Many {
		return nil, errors.New(`the record start repeats a \n without limit: give the repeat one, as in (#.*\n){0,9}`)
	}
	program, err := load(start)
	if err != nil {
		return nil, err
	}
	return newJoining(start, program, breaks)
}

func newJoining(re *compile.Regex, program *vm.Program, breaks int) (j *Joining, err error) {
	j = &Joining{opener: program, header: program, breaks: breaks}
	j.trails.New = func() any { return new(vm.Trail) }
	if first := firstLine(beforeMoreLines(re)); first != nil {
		j.opener, err = load(node(compile.Alt, first, re))
	}
	return j, err
}

func load(re *compile.Regex) (*vm.Program, error) {
	program, _, err := core.Load(node(compile.Ignore, re))
	return program, err
}

func (j *Joining) opens(line []byte) bool {
	return j.matchesPrefix(j.opener, line) || j.Also != nil && j.Also(View(line))
}

// hasHeader reports whether the lines in text begin with a whole header.
func (j *Joining) hasHeader(text []byte) bool { return j.matchesPrefix(j.header, text) }

func (j *Joining) matchesPrefix(p *vm.Program, text []byte) bool {
	if p.Candidate(View(text), 0, vm.Prefix) < 0 {
		return false
	}
	t := j.trails.Get().(*vm.Trail)
	found := p.Run(t, View(text), 0, vm.Goal{Extent: vm.Prefix, NoMarks: true})
	t.Trim()
	j.trails.Put(t)
	return found
}

// continues reports whether a header can begin with the lines of record, and go on in line.
func (j *Joining) continues(record, line []byte) bool {
	text := slices.Concat(record, []byte{'\n'}, line, []byte{'\n'})
	s := j.header.NewStream(vm.Shortest)
	if end, decided := s.Feed(text, false); !decided || end >= 0 {
		return !decided || end > len(record)
	}
	// No header goes on past line, but one may need the input to end there, as `$` does.
	s.Reset()
	end, _ := s.Feed(text[:len(text)-1], true)
	return end >= 0
}

func node(op compile.Op, subs ...*compile.Regex) *compile.Regex {
	return &compile.Regex{Op: op, Subs: subs}
}

// beforeMoreLines returns re for matching one line that others will follow. A look-ahead
// that can see a line feed may depend on the next line, so near the end of this one it is
// taken to hold. The line "a" can then open a record of `a(?=\nb)\nb`.
func beforeMoreLines(re *compile.Regex) *compile.Regex {
	seesLineFeed := func(class charset.Set) bool { return class.Contains('\n') }
	if a := re.Look; a != nil && a.After > 0 && slices.ContainsFunc(a.Classes, seesLineFeed) {
		return node(compile.Alt, re, &compile.Regex{Op: compile.Assert, Assert: look.Op, Look: look.EndWithin(a.After - 1)})
	}
	copied := *re
	copied.Subs = make([]*compile.Regex, len(re.Subs))
	for i, sub := range re.Subs {
		copied.Subs[i] = beforeMoreLines(sub)
	}
	return &copied
}

// firstLine returns a regex for the first lines of those matches of re that have several:
// `a$` for `a\nb`. It returns nil if re spells out no line feed. A class that merely
// includes the line feed does not count, or any line could begin `(?s).*:`.
func firstLine(re *compile.Regex) *compile.Regex {
	var branches []*compile.Regex
	switch re.Op {
	case compile.MatchChar:
		if only, ok := charset.Set(re.Class).Only(); ok && only == '\n' {
			return &compile.Regex{Op: compile.Assert, Assert: syntax.EmptyEndText}
		}
	case compile.Concat: // the line ends within the first part, or takes all of that and ends in a later one
		for _, sub := range slices.Backward(re.Subs) {
			if len(branches) > 0 {
				branches = []*compile.Regex{node(compile.Concat, sub, anyOf(branches))}
			}
			if within := firstLine(sub); within != nil {
				branches = append(branches, within)
			}
		}
	case compile.Rep:
		within := firstLine(re.Subs[0])
		if within == nil || re.Max == 1 {
			return within
		}
		return node(compile.Concat, &compile.Regex{Op: compile.Rep, Max: compile.Unbounded, Subs: re.Subs}, within)
	default:
		for _, sub := range re.Subs {
			if within := firstLine(sub); within != nil {
				branches = append(branches, within)
			}
		}
	}
	return anyOf(branches)
}

func anyOf(branches []*compile.Regex) *compile.Regex {
	switch len(branches) {
	case 0:
		return nil
	case 1:
		return branches[0]
	}
	return node(compile.Alt, branches...)
}

// spelledLineFeeds counts \n, and no class that merely includes it.
func spelledLineFeeds(re *compile.Regex) (count.Range, bool) {
	if only, ok := charset.Set(re.Class).Only(); ok && only == '\n' {
		return count.Exactly(1), false
	}
	return count.Range{}, true
}

// lineFeeds also counts those that a class such as \s may match.
func lineFeeds(re *compile.Regex) (count.Range, bool) {
	r, withSubs := spelledLineFeeds(re)
	if charset.Set(re.Class).Contains('\n') {
		r.Most = 1
	}
	return r, withSubs
}
