package compile

import "github.com/tyre/tyre/vm"

var (
	unitType   = &vm.Type{Kind: vm.Unit}
	charType   = &vm.Type{Kind: vm.Char}
	stringType = &vm.Type{Kind: vm.String}
)

// typeOf returns the type of what re yields, or nil for a unit. It returns the
// same pointer each time, which makes the verifier's comparisons short.
func (b *builder) typeOf(re *Regex) *vm.Type {
	switch {
	case b.bare || re.Op == Empty || re.Op == Assert || re.Op == Ignore:
		return nil
	case re.Op == MatchChar:
		return charType
	case re.Op == Group:
		return stringType
	}
	t, known := b.types[re]
	if !known {
		t = b.compositeType(re)
		b.types[re] = t
	}
	return t
}

func (b *builder) valueType(re *Regex) *vm.Type {
	if t := b.typeOf(re); t != nil {
		return t
	}
	return unitType
}

func (b *builder) compositeType(re *Regex) (t *vm.Type) {
	switch re.Op {
	case Concat:
		for _, sub := range re.Subs {
			t = b.pairOf(t, b.typeOf(sub))
		}
	case Alt:
		t = b.newTypes.New(vm.Type{Kind: vm.Choice, Parts: b.newParts.Make(len(re.Subs))})
		for i, sub := range re.Subs {
			t.Parts[i] = b.valueType(sub)
		}
	case Rep:
		t = b.newType(vm.List, b.valueType(re.Subs[0]))
	case Conv:
		argument := stringType // which is all that a Group has to give
		if sub := re.Subs[0]; sub.Op != Group {
			argument = b.pairOf(b.typeOf(sub), stringType)
		}
		t = b.newType(vm.Applied, argument)
	}
	return t
}

func (b *builder) pairOf(first, second *vm.Type) *vm.Type {
	switch {
	case first == nil:
		return second
	case second == nil:
		return first
	}
	return b.newType(vm.Pair, first, second)
}

func (b *builder) newType(kind vm.Kind, parts ...*vm.Type) *vm.Type {
	return b.newTypes.New(vm.Type{Kind: kind, Parts: b.newParts.Of(parts...)})
}
