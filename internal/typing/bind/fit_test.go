package bind

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tyre/tyre/internal/syntax/pattern"
	"github.com/tyre/tyre/internal/typing/plan"
)

// show writes a reading as its pattern with each element in angle brackets.
// Those of a struct's fields start with the field's name.
func (f *fitter) show(rd *reading) string {
	switch v := rd.value; {
	case len(rd.unkept) > 0:
		return f.text(rd.unkept)
	case v != nil && v.body != nil && len(v.receivers) == 1 && v.receivers[0].hold == plan.One && v.receivers[0].name == "":
		return f.show(v.body) // the frame that any value has
	case v != nil && v.kind == groupedMap:
		return "collect<" + f.show(v.body) + ">"
	case v != nil && v.body != nil:
		return "<" + f.show(v.body) + ">"
	case v != nil:
		return f.text(v.items)
	}
	var subs []string
	for _, sub := range rd.subs {
		subs = append(subs, f.show(sub))
	}
	switch {
	case rd.name != "":
		return rd.name + ":" + subs[0]
	case rd.node == nil:
		return strings.Join(subs, "")
	case rd.node.Op == pattern.Alt:
		return "(" + strings.Join(subs, "|") + ")"
	case timesOf(rd.node) == atMostOnce:
		return "(" + subs[0] + ")?"
	}
	if rd.node.Min == rd.node.Max {
		return fmt.Sprintf("(%s){%d}", subs[0], rd.node.Min)
	}
	return "(" + subs[0] + ")*"
}

func TestFit(t *testing.T) {
	type (
		pair  struct{ K, V string }
		lists struct{ A, B []int }
		group struct {
			K string
			V []int
		}
	)
	// A want that starts with "!" is a part of the refusal.
	for _, c := range []struct {
		rule          int
		of            plan.Type
		pattern, want string
	}{
		{1, plan.TypeFor[[]int](), `\d+!`, `\d+!`},
		{1, plan.TypeFor[*[]int](), `\d+!`, `<\d+!>`},
		{1, plan.TypeFor[[][2]int](), `(\d{2})!`, "!needs a mark for each value"},

		{2, plan.TypeFor[int](), `x{}|{}`, `(x{}|{})`},
		{2, plan.TypeFor[int](), `-|{}`, "!yields at most one value"},
		{2, plan.TypeFor[[3]int](), `{}(,{}){2}`, `{}(,{}){2}`},
		{2, plan.TypeFor[[3]int](), `{}(,{}){1,2}`, "!yields 2 to 3 values"},

		{3, plan.TypeFor[*[]int](), `-|{}(,{})*`, `(-|<{}(,{})*>)`},
		{3, plan.TypeFor[**int](), `(x{}?)?`, `(<x({})?>)?`},
		{3, plan.TypeFor[*pair](), `(a(b{}={})?)?`, `(a(<K:b{}=V:{}>)?)?`},
		{3, plan.TypeFor[[]*int](), `(,(-|{}))?`, `(,<(-|{})>)?`},

		{4, plan.TypeFor[pair](), `{}={}`, `<K:{}=V:{}>`},
		{4, plan.TypeFor[lists](), `{}(,{})* {}(,{})*`, `<A:{}(,{})* B:{}(,{})*>`},
		{4, plan.TypeFor[[3]pair](), `{}={}(;{}={}){2}`, `<K:{}=V:{}>(<K:;{}=V:{}>){2}`},
		{4, plan.TypeFor[struct{ A, B, C int }](), `({}:{}) {}`, `<A:{}:B:{} C:{}>`},
		{4, plan.TypeFor[[]struct {
			N  int
			In struct{ V any }
		}](), `{}({},)*`, `<N:{}In:<V:({},)*>>`},
		{4, plan.TypeFor[lists](), `{}(,{})* {}(,{})* {}`, "!give each its own"},

		{6, plan.TypeFor[[][]int](), `({}(,{})*;)*`, `(<{}(,{})*>;)*`},
		{6, plan.TypeFor[[][]int](), `({},)*;({},)*`, `<({},)*>;<({},)*>`},
		{6, plan.TypeFor[[]group](), `{}={}(,{})*`, `<K:{}=V:{}(,{})*>`},

		{7, plan.TypeFor[[][]int](), `({},{};)*`, `(<{},{};>)*`},
		{7, plan.TypeFor[[][]int](), `({};)*`, `(<{};>)*`},
		{7, plan.TypeFor[[][]int](), `({},{};)*-({},{};)*`, `(<{},{};>)*-(<{},{};>)*`},
		{7, plan.TypeFor[[][]int](), `{},{}(;{},{})*`, `<{},{}>(<;{},{}>)*`},
		{7, plan.TypeFor[[]group](), `({}={}(&{}={})*;)*`, `(<K:{}=V:{}>(<K:&{}=V:{}>)*;)*`},
		{7, plan.TypeFor[[][]int](), `({},{});({},{})`, `<{},{}>;<{},{}>`},
		{7, plan.TypeFor[[][]int](), `{},{}`, "!write `({},{})` for one, or `({}),({})` for 2"},
		{7, plan.TypeFor[[]group](), `({} {} {} {};)*`, "!give each its own"},

		{8, plan.TypeFor[map[string][]int](), `({}={};)*`, `collect<(<Key:{}=Value:{};>)*>`},
		{8, plan.TypeFor[map[string][]int](), `({}=({},)*;)*`, `(<Key:{}=Value:({},)*;>)*`},
		{8, plan.TypeFor[map[string][]string](), `(a|b)! (c|d)!`, `collect<<Key:(a|b)! Value:(c|d)!>>`},
		{8, plan.TypeFor[map[string][]string](), `((a|b)!;)*`, "!yields no value"},
		{8, plan.TypeFor[map[struct{}][]int](), `({},)*`, `(<Value:{},>)*`},
		{8, plan.TypeFor[map[string]bool](), `{}`, "!needs a key and a value"},

		{9, plan.TypeFor[pair](), `(\w+=\d+)!`, `<K:\w+=V:\d+>`},
		{9, plan.TypeFor[*int](), `((\d+)?)!`, `((\d+))?`},

		{10, plan.TypeFor[group](), `{k}( {v})*`, `K:{k}V:( {v})*`},
		{10, plan.TypeFor[group](), `({k} {v})*`, "!takes only one"},

		{11, plan.TypeFor[lists](), `({},)*{} ({},)*{}`, `<A:({},)*{} B:({},)*{}>`},
		{11, plan.TypeFor[lists](), `({},)*{} (;{})*`, `<A:({},)*{} B:(;{})*>`},
		{11, plan.TypeFor[lists](), `({},)*{}`, `<A:({},)*B:{}>`},
		{11, plan.TypeFor[[][]int](), `({},)*{};({},)*{}`, `<({},)*{}>;<({},)*{}>`},
	} {
		b := newBinder(new(Config))
		info := b.info(c.of)
		n, _ := b.parse(c.pattern, info)
		v, err := b.fitWhole(n, info)
		got := ""
		if err == nil {
			got = (&fitter{source: c.pattern}).show(v.body)
		}
		if refusal, refuses := strings.CutPrefix(c.want, "!"); refuses && (err == nil || !strings.Contains(err.Error(), refusal)) || !refuses && got != c.want {
			t.Errorf("rule %d: %v by %s:\n got %s, %v\nwant %s", c.rule, c.of, c.pattern, got, err, c.want)
		}
	}
}
