package records

import (
	"regexp/syntax"
	"slices"
	"sync"

	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/vm"
)

// A Joining tells which lines open a record of some format. It is safe for
// concurrent use.
type Joining struct {
	format *vm.Program
	opener *vm.Program // matches a prefix of the lines that open a record
	trails sync.Pool

	// If all matches have the same number of lines, breaks is one less. The
	// later lines of such a record may look like a first line and not be one.
	breaks int
}

// NewJoining returns the Joining for the format re, of which program is the machine.
func NewJoining(re *compile.Regex, program *vm.Program) (*Joining, error) {
	j := &Joining{format: program, opener: program, breaks: max(lineBreaks(re), 0)}
	j.trails.New = func() any { return new(vm.Trail) }
	first := firstLine(re)
	if first == nil {
		return j, nil
	}
	machine, _, err := compile.Compile(node(compile.Ignore, node(compile.Alt, first, re)))
	if err != nil {
		return nil, err
	}
	j.opener, err = vm.Load(machine)
	return j, err
}

func (j *Joining) opens(line []byte) bool {
	t := j.trails.Get().(*vm.Trail)
	found := j.opener.Run(t, view(line), 0, vm.Goal{Extent: vm.Prefix, NoMarks: true})
	t.Trim()
	j.trails.Put(t)
	return found
}

// continues reports whether a match can begin with the lines of record and then line.
func (j *Joining) continues(record, line []byte) bool {
	text := slices.Concat(record, []byte{'\n'}, line, []byte{'\n'})
	s := j.format.NewStream(vm.Shortest)
	if end, decided := s.Feed(text, false); !decided || end >= 0 {
		return true
	}
	s.Reset()
	end, _ := s.Feed(text[:len(text)-1], true)
	return end >= 0
}

func node(op compile.Op, subs ...*compile.Regex) *compile.Regex {
	return &compile.Regex{Op: op, Subs: subs}
}

// firstLine returns what matches the whole of a line that re can read up to a
// line feed that it spells out, or nil if it spells none. A class that merely
// includes the line feed does not count, or any line could begin `(?s).*:`.
func firstLine(re *compile.Regex) *compile.Regex {
	var ways []*compile.Regex
	switch re.Op {
	case compile.MatchChar:
		if only, ok := charset.Set(re.Class).Only(); ok && only == '\n' {
			return &compile.Regex{Op: compile.Assert, Assert: syntax.EmptyEndText}
		}
	case compile.Concat:
		for _, sub := range slices.Backward(re.Subs) {
			if len(ways) > 0 {
				ways = []*compile.Regex{node(compile.Concat, sub, anyOf(ways))}
			}
			if within := firstLine(sub); within != nil {
				ways = append(ways, within)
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
				ways = append(ways, within)
			}
		}
	}
	return anyOf(ways)
}

func anyOf(ways []*compile.Regex) *compile.Regex {
	switch len(ways) {
	case 0:
		return nil
	case 1:
		return ways[0]
	}
	return node(compile.Alt, ways...)
}

// lineBreaks returns how many line feeds every match of re has, or varies.
func lineBreaks(re *compile.Regex) (n int) {
	const varies = -1
	if class := charset.Set(re.Class); class.Contains('\n') {
		if _, ok := class.Only(); ok {
			return 1
		}
		return varies
	}
	for i, sub := range re.Subs {
		switch each := lineBreaks(sub); {
		case each == varies, re.Op == compile.Alt && i > 0 && each != n, re.Op == compile.Rep && each > 0 && re.Min != re.Max:
			return varies
		case re.Op == compile.Alt:
			n = each
		case re.Op == compile.Rep:
			n = each * re.Min
		default:
			n += each
		}
	}
	return n
}
