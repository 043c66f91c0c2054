package sedris

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/codec/core"
)

// A Command is one step of a script. It has no state of its own, so it may
// appear any number of times, in any number of scripts. A fault in its
// arguments is reported by [Compile].
type Command struct {
	name  string
	build func(*compiler) (step, error)
}

// A step is a command at one place in one script. An error is a *RunError.
type step func(*run) (flow, error)

// A flow says what happens after a step.
type flow uint8

const (
	proceed   flow = iota // run the next step
	endCycle              // print the pattern space, and read a line
	dropCycle             // read a line without printing
	restart               // run the script again, neither printing nor reading
	quit                  // print the pattern space, and stop
)

// A compiler collects what each run of a script has to set up.
type compiler struct {
	at     place
	ranges int
	files  []fileUse
}

// Compile checks the commands and returns the script that runs them in order.
// An error names the first command at fault, counting from 1.
func Compile(commands ...Command) (*Script, error) {
	c := new(compiler)
	body, err := c.sequence(commands)
	if err != nil {
		return nil, fmt.Errorf("sedris: %w", err)
	}
	return &Script{body: body, ranges: c.ranges, files: c.files}, nil
}

// Must returns s, or panics if err is not nil. It is for scripts that are
// constants of the program.
func Must(s *Script, err error) *Script {
	if err != nil {
		panic(err)
	}
	return s
}

// A sequence is steps that run in order.
type sequence []step

func (s sequence) run(r *run) (flow, error) {
	for _, step := range s {
		if next, err := step(r); next != proceed || err != nil {
			return next, err
		}
	}
	return proceed, nil
}

func (c *compiler) sequence(commands []Command) (sequence, error) {
	steps := make(sequence, len(commands))
	for i, command := range commands {
		step, err := c.command(fmt.Sprint("command ", i+1), command)
		if err != nil {
			return nil, err
		}
		steps[i] = step
	}
	return steps, nil
}

// command builds a command, which errors call by the given role.
func (c *compiler) command(role string, command Command) (step, error) {
	outer := slices.Clip(c.at)
	if command.build == nil {
		return nil, append(outer, role).blame(errors.New("the zero Command does nothing: make one with a function such as Print"))
	}
	c.at = append(outer, role+" ("+command.name+")")
	defer func() { c.at = outer }()
	return command.build(c)
}

// refused returns a command that cannot be compiled.
func refused(name string, err error) Command {
	return Command{name, func(c *compiler) (step, error) { return nil, c.at.blame(err) }}
}

// primitive returns a command that is the same step wherever it appears.
func primitive(name string, s step) Command {
	return Command{name, func(*compiler) (step, error) { return s, nil }}
}

// action returns a command that cannot fail or end the cycle. An output that
// fails keeps its error, for the end of the cycle to report.
func action(name string, do func(*run)) Command {
	return primitive(name, func(r *run) (flow, error) {
		do(r)
		return proceed, nil
	})
}

// edit returns a command that sets the pattern space to what change makes of it.
func edit(name string, change func(r *run, text string) (string, error)) Command {
	return Command{name, func(c *compiler) (step, error) {
		at := c.at
		return func(r *run) (flow, error) {
			text, err := change(r, r.space.text)
			if err != nil {
				return proceed, r.fail(at, err)
			}
			r.space.set(text)
			return proceed, nil
		}, nil
	}}
}

var errNilFunc = errors.New("the function is nil")

// codecOf looks inside f, for what a Format does not export: whether it can
// match the empty string, and matching a part of a text without converting it.
func codecOf[T any](f *tyre.Format[T]) (*core.Codec, error) {
	if f != nil {
		if codec := (*core.Handle[T])(f).Codec(); codec != nil {
			return codec.Unpadded(), nil
		}
	}
	return nil, errors.New("the format is nil or zero: make one with tyre.Literal or tyre.Compile, and check the error")
}
