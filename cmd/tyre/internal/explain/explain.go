// Package explain shows people a machine, and its run over an input.
package explain

import (
	"fmt"
	"io"
	"reflect"
	"strconv"
	"strings"

	"github.com/tyre/tyre/cmd/tyre/internal/display"
	"github.com/tyre/tyre/compile"
	"github.com/tyre/tyre/internal/base/charset"
	"github.com/tyre/tyre/internal/typing/plan"
	"github.com/tyre/tyre/vm"
)

// A Machine is a program with the functions that its routines know by number.
type Machine struct {
	Program *vm.Program
	Funcs   []compile.Func
}

// Classes such as \pL and stacks of many fields would fill a screen each.
const (
	maxClassWidth = 40
	maxReadWidth  = 24
	maxStackWidth = 100
)

// WriteStates lists the functions, and the states with their edges in order of priority.
func (m Machine) WriteStates(w io.Writer) {
	var table strings.Builder
	if len(m.Funcs) > 0 {
		fmt.Fprintln(&table, "Functions:")
		for i, f := range m.Funcs {
			fmt.Fprintf(&table, "  f%d\t%s\n", i, describe(f))
		}
		fmt.Fprintln(&table)
	}
	states := m.Program.Machine().States
	fmt.Fprintf(&table, "Machine, %d states:\n  state\treads\tnext\troutine\n", len(states))
	for i, state := range states {
		lead := stateName(i) + "\t" + reads(state)
		if len(state.Edges) == 0 && i != vm.Accept {
			fmt.Fprintf(&table, "  %s\t\t\n", lead)
		}
		for _, edge := range state.Edges {
			fmt.Fprintf(&table, "  %s\t%s\t%s\n", lead, stateName(edge.To), routine(edge, "; "))
			lead = "\t"
		}
	}
	io.WriteString(w, display.Align(table.String()))
}

// WriteDot writes the machine in the language of Graphviz.
func (m Machine) WriteDot(w io.Writer) {
	label := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", `\n`).Replace
	fmt.Fprint(w, "digraph machine {\n\trankdir=LR;\n\tnode [shape=box, style=rounded];\n")
	if len(m.Funcs) > 0 {
		fmt.Fprint(w, "\tlabeljust=l;\n\tlabel=\"")
		for i, f := range m.Funcs {
			fmt.Fprintf(w, `f%d: %s\l`, i, label(describe(f)))
		}
		fmt.Fprint(w, "\";\n")
	}
	for i, state := range m.Program.Machine().States {
		text, border := stateName(i), ""
		if class := reads(state); class != "" {
			text += "\n" + class
		}
		if i == vm.Accept {
			border = ", peripheries=2"
		}
		fmt.Fprintf(w, "\t%d [label=\"%s\"%s];\n", i, label(text), border)
		for rank, edge := range state.Edges {
			text := routine(edge, "\n")
			if len(state.Edges) > 1 {
				text = strings.TrimSpace(fmt.Sprintf("(%d)\n%s", rank+1, text))
			}
			fmt.Fprintf(w, "\t%d -> %d [label=\"%s\"];\n", i, edge.To, label(text))
		}
	}
	fmt.Fprint(w, "}\n")
}

// WriteRun lists the instructions that a match of input executes, each with the
// text read before it and the stack after it. It returns the value that is left.
func (m Machine) WriteRun(w io.Writer, input string) (result string) {
	var table strings.Builder
	fmt.Fprint(&table, "Run:\n  byte\tread\tinstruction\tstack\n")
	offset := 0
	for step := range m.Program.Trace(input) {
		read := ""
		if step.Offset > offset {
			read, offset = display.Head(strconv.Quote(input[offset:step.Offset]), maxReadWidth), step.Offset
		}
		result = strings.Join(step.Stack, " | ")
		fmt.Fprintf(&table, "  %d\t%s\t%s\t%s\n", offset, read, step.Instr, display.Tail(result, maxStackWidth))
	}
	io.WriteString(w, display.Align(table.String()))
	return result
}

// describe names a function by what it yields, which may lie within an any.
func describe(f compile.Func) string {
	slot := *f.(*plan.Slot)
	for slot.Value.Type.Kind() == reflect.Interface && slot.Value.Inner != nil {
		slot.Value = slot.Value.Inner
	}
	return strings.ReplaceAll(display.Line(slot.String()), "interface {}", "any")
}

func stateName(i int) string {
	switch i {
	case vm.Start:
		return "start"
	case vm.Accept:
		return "accept"
	}
	return strconv.Itoa(i)
}

// reads describes what a state reads or asserts, and is empty if it does neither.
func reads(state vm.State) string {
	class := charset.Set(state.Class)
	switch r, isSingle := class.Only(); {
	case isSingle:
		return strconv.QuoteRune(r)
	case len(class) > 0:
		return display.Head(class.String(), maxClassWidth)
	case state.Assert != 0:
		return (&compile.Regex{Op: compile.Assert, Assert: state.Assert, Look: state.Look}).String()
	}
	return ""
}

func routine(edge vm.Edge, separator string) string {
	instructions := make([]string, len(edge.Routine))
	for i, in := range edge.Routine {
		instructions[i] = in.String()
	}
	return strings.Join(instructions, separator)
}
