package vm

import (
	"regexp/syntax"
	"testing"
)

func TestVerifierRejectsIllTypedMachines(t *testing.T) {
	var (
		unit    = &Type{Kind: Unit}
		chars   = &Type{List, []*Type{charType}}
		pair    = &Type{Pair, []*Type{charType, stringType}}
		choice  = &Type{Choice, []*Type{unit, charType}}
		applied = &Type{Applied, []*Type{stringType}}
		ofPair  = &Type{Applied, []*Type{pair}}

		pushChar = Instr{Op: PushChar}
		record   = Instr{Op: Record, Arg: NoFunc}
		emit     = Instr{Op: EmitString, Arg: NoFunc}
	)
	// reading returns the machine of one character, with routines before and after it.
	reading := func(result *Type, before, after []Instr) *Machine {
		return &Machine{Result: result, States: []State{
			Start: {Edges: []Edge{{before, 2}}},
			2:     {Class: []rune{'a', 'a'}, Edges: []Edge{{after, Accept}}},
		}}
	}
	changed := func(change func(*Machine)) *Machine {
		m := reading(charType, nil, []Instr{pushChar})
		change(m)
		return m
	}
	const first, last = "edge from state 0 to state 2: ", "edge from state 2 to state 1: "

	for _, c := range []struct {
		machine *Machine
		want    string
	}{
		{reading(charType, nil, []Instr{pushChar}), ""},
		{reading(pair, []Instr{record}, []Instr{pushChar, emit, {ReducePair, 0, pair}}), ""},
		{reading(chars, []Instr{{Push, 0, chars}}, []Instr{pushChar, {ReducePair, 0, chars}}), ""},
		{reading(choice, nil, []Instr{pushChar, {Transform, 1, choice}}), ""},
		{reading(applied, []Instr{{Record, 3, nil}}, []Instr{{EmitString, 3, nil}, {Transform, 3, applied}}), ""},

		{reading(charType, []Instr{pushChar}, nil), first + "PushChar: no character has just been read"},
		{reading(stringType, nil, []Instr{pushChar}), last + "it leaves < Char >, but the state takes < String >"},
		{reading(charType, nil, nil), last + "it leaves < >, but the state takes < Char >"},
		{reading(charType, nil, []Instr{pushChar, pushChar}), last + "it leaves < Char Char >, but the state takes < Char >"},
		{reading(charType, []Instr{record}, []Instr{pushChar}), last + "it leaves < Char > recording, but the state takes < Char >"},
		{reading(stringType, nil, []Instr{emit}), last + "EmitString: no matching Record is open"},
		{reading(charType, nil, []Instr{{Push, 0, charType}}), last + "Push (): it cannot yield Char"},
		{reading(pair, []Instr{record}, []Instr{emit, {ReducePair, 0, pair}}), last + "ReducePair pair: it needs Char, but the stack is empty"},
		{reading(pair, []Instr{record}, []Instr{emit, pushChar, {ReducePair, 0, pair}}), last + "ReducePair pair: it needs String, but the stack holds Char"},
		{reading(chars, []Instr{{Push, 0, unit}}, []Instr{pushChar, {ReducePair, 0, chars}}), last + "ReducePair append: it needs [Char], but the stack holds ()"},
		{reading(choice, nil, []Instr{pushChar, {Transform, 0, choice}}), last + "Transform branch 0: it needs (), but the stack holds Char"},
		{reading(choice, nil, []Instr{pushChar, {Transform, 2, choice}}), last + "Transform branch 2: it cannot yield (() | Char)"},
		{reading(applied, []Instr{record}, []Instr{emit, {Transform, 3, applied}}), last + "Transform f3 does not follow the EmitString of its text"},
		{reading(stringType, []Instr{{Record, 3, nil}}, []Instr{{EmitString, 3, nil}}), last + "f3 is not applied to its text"},
		{reading(ofPair, nil, []Instr{pushChar, {Record, 3, nil}, {EmitString, 3, nil}, {ReducePair, 0, pair}, {Transform, 3, ofPair}}),
			last + "Transform f3: it takes a value that was pushed before the Record of a function"},
		{reading(choice, nil, []Instr{pushChar, {Record, 3, nil}, {Transform, 1, choice}}),
			last + "Transform branch 1: it takes a value that was pushed before the Record of a function"},
		{reading(applied, []Instr{{Record, 3, nil}}, []Instr{pushChar, {EmitString, 3, nil}, {Transform, 3, applied}}),
			last + "Transform f3: it leaves out a value that was pushed after its Record"},
		{reading(charType, nil, []Instr{{Op: 9}}), last + "Op(9): it cannot yield nothing"},

		// A loop that grows the stack gives its state two shapes.
		{changed(func(m *Machine) { m.States[2].Edges = append(m.States[2].Edges, Edge{[]Instr{pushChar}, 2}) }),
			"edge from state 2 to state 2: it leaves < Char >, but the state takes < >"},
		{changed(func(m *Machine) { m.States[2].Edges[0].To = 3 }), "state 2: no edge may lead to state 3"},
		{changed(func(m *Machine) { m.States[2].Edges[0].To = Start }), "state 2: no edge may lead to state 0"},
		{changed(func(m *Machine) { m.States[Accept].Edges = []Edge{{To: 2}} }), "an edge leaves the accepting state"},
		{changed(func(m *Machine) { m.States[2].Class = []rune{'b', 'a'} }), "state 2: its class is not a sorted list of ranges"},
		{changed(func(m *Machine) { m.States[2].Assert = syntax.EmptyEndText }), "state 2 both reads and asserts"},
		{&Machine{}, "it lacks a start state, an accepting state or a result type"},
	} {
		got := ""
		if err := verify(c.machine); err != nil {
			got = err.Error()
		}
		if _, err := Load(c.machine); got != c.want || (err == nil) != (c.want == "") {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}
