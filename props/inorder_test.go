package props

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/internal/codec/core"
	"github.com/tyre/tyre/internal/testing/scale"
	"github.com/tyre/tyre/internal/typing/bind"
	"github.com/tyre/tyre/internal/typing/plan"
)

// A cutting is a separator, and the function of package strings that it stands for.
type cutting struct {
	tag     string
	samples []string
	isBlank bool
	cut     func(row string) []string
}

func splitting(tag, separator string) cutting {
	return cutting{tag, []string{separator}, false, func(row string) []string { return strings.Split(row, separator) }}
}

func atSpaces(row string) []string {
	return strings.FieldsFunc(row, func(r rune) bool { return r == ' ' })
}

var cuttings = []cutting{
	splitting(":", ":"), splitting(`\t`, "\t"), splitting(", ", ", "), splitting("::", "::"), splitting(`\|-\|`, "|-|"),
	{`\s+`, []string{" ", "\t", " \t "}, true, strings.Fields},
	{" +", []string{" ", "   "}, true, atSpaces},
	{" ", []string{" ", "  "}, true, atSpaces},
}

var (
	stringColumn   = reflect.TypeFor[string]()
	numberColumn   = reflect.TypeFor[int]()
	optionalColumn = reflect.TypeFor[*int]()
	restColumn     = reflect.TypeFor[[]string]()
)

func inOrder(separator string, fields ...reflect.StructField) reflect.Type {
	marker := reflect.StructField{Name: "InOrder", Type: reflect.TypeFor[tyre.InOrder](), Anonymous: true, Tag: tagOf(separator)}
	return reflect.StructOf(append([]reflect.StructField{marker}, fields...))
}

func tagOf(pattern string) reflect.StructTag {
	return reflect.StructTag("tyre:" + strconv.Quote(pattern))
}

func rowOf(separator string, columns []reflect.Type) reflect.Type {
	var fields []reflect.StructField
	for i, t := range columns {
		fields = append(fields, reflect.StructField{Name: fmt.Sprint("C", i), Type: t})
	}
	return inOrder(separator, fields...)
}

func ownFormat(t *testing.T, of reflect.Type) *tyre.Format[any] {
	v, misfit := bind.Own(plan.TypeOf(of), new(bind.Config))
	if misfit != nil {
		t.Fatalf("%v: %v", of, misfit)
	}
	c, err := core.New(v)
	if err != nil {
		t.Fatalf("%v: %v", of, err)
	}
	return (*tyre.Format[any])(core.NewHandle[any](c.Boxed()))
}

// byHand returns the row that cells make, as a program without tyre would, or nil.
func byHand(of reflect.Type, cells []string) any {
	row := reflect.New(of).Elem()
	for i := 1; i < row.NumField(); i++ {
		field := row.Field(i)
		if field.Type() == restColumn {
			if len(cells) > 0 && !slices.Equal(cells, []string{""}) {
				field.Set(reflect.ValueOf(cells))
			}
			return row.Interface()
		}
		if len(cells) == 0 {
			return nil
		}
		n, err := strconv.Atoi(cells[0])
		switch {
		case field.Type() == stringColumn:
			field.SetString(cells[0])
		case field.Type() == optionalColumn && cells[0] == "":
		case err != nil:
			return nil
		case field.Type() == optionalColumn:
			field.Set(reflect.ValueOf(&n))
		default:
			field.SetInt(int64(n))
		}
		cells = cells[1:]
	}
	if len(cells) > 0 {
		return nil
	}
	return row.Interface()
}

func oneOf[T any](r *rand.Rand, options ...T) T { return options[r.IntN(len(options))] }

func checkRoundTrip(t *testing.T, f *tyre.Format[any], v any) {
	t.Helper()
	text, err := f.Marshal(v)
	if again, _ := f.Parse(text); err != nil || !reflect.DeepEqual(again, v) {
		t.Fatalf("%T: %+v is written as %q, %v, and read back as %+v", v, v, text, err, again)
	}
}

func TestInOrderCutsAsPackageStringsDoes(t *testing.T) {
	layouts, rows := scale.Count(200), 100
	r := rand.New(rand.NewPCG(uint64(*seed), 19))
	matched := 0
	for range layouts {
		c := oneOf(r, cuttings...)
		var columns []reflect.Type
		for range 1 + r.IntN(4) {
			columns = append(columns, oneOf(r, stringColumn, stringColumn, numberColumn))
			if !c.isBlank && r.IntN(5) == 0 {
				columns = append(columns, optionalColumn)
			}
		}
		if r.IntN(4) == 0 {
			columns = append(columns, restColumn)
		}
		of := rowOf(c.tag, columns)
		f := ownFormat(t, of)
		for range rows {
			row := ""
			for i := range len(columns) + oneOf(r, -1, 0, 0, 0, 0, 0, 1) {
				if i > 0 {
					row += oneOf(r, c.samples...)
				}
				for range oneOf(r, 0, 1, 1, 1, 1, 1, 2) {
					row += oneOf(r, "1", "23", "4", "5", "6", "-7", "a", "é", ":", ",", " ", "|", "-|", `"`)
				}
			}
			want := byHand(of, c.cut(row))
			got, err := f.Parse(row)
			if !reflect.DeepEqual(got, want) {
				t.Fatalf("%v from %q: got %+v, %v; want %+v", of, row, got, err, want)
			}
			if err == nil {
				matched++
				checkRoundTrip(t, f, got)
			}
		}
	}
	if matched < layouts*rows/5 {
		t.Errorf("only %d rows matched: the property says little", matched)
	}
}

// A numberCell is where a number stands in a document.
type numberCell struct {
	element    string
	start, end int
}

func TestAnErrorFindsTheDamagedCell(t *testing.T) {
	layouts, documents := scale.Count(150), 20
	r := rand.New(rand.NewPCG(uint64(*seed), 20))
	for range layouts {
		c := oneOf(r, cuttings...)
		columns := []reflect.Type{numberColumn}
		for range r.IntN(4) {
			columns = slices.Insert(columns, r.IntN(len(columns)+1), oneOf(r, stringColumn, numberColumn))
		}
		hasFooter, hasSections := r.IntN(2) == 0, r.IntN(2) == 0
		fields := []reflect.StructField{
			{Name: "Title", Type: stringColumn, Tag: tagOf("# {}")},
			{Name: "Note", Type: optionalColumn, Tag: tagOf("note={}")},
			{Name: "Rows", Type: reflect.SliceOf(rowOf(c.tag, columns))},
		}
		if hasFooter {
			fields = append(fields, reflect.StructField{Name: "Total", Type: numberColumn, Tag: tagOf("TOTAL={}")})
		}
		of, sections := inOrder(`\n`, fields...), 1
		if hasSections {
			of, sections = inOrder(`\n\n+`, reflect.StructField{Name: "Parts", Type: reflect.SliceOf(of)}), 3
		}
		f := ownFormat(t, of)
		for range documents {
			text := ""
			var cells []numberCell
			number := func(element string) {
				start := len(text)
				text += fmt.Sprint(r.IntN(1000))
				cells = append(cells, numberCell{element, start, len(text)})
			}
			for section := range sections {
				path := ""
				if hasSections {
					path = fmt.Sprintf("Parts[%d].", section)
					text += strings.Repeat("\n", min(section, 1))
				}
				text += "# é\n"
				if r.IntN(2) == 0 {
					text += "note="
					number(path + "Note")
					text += "\n"
				}
				for row := range 1 + r.IntN(4) {
					for i, column := range columns {
						if i > 0 {
							text += oneOf(r, c.samples...)
						}
						if column == numberColumn {
							number(fmt.Sprintf("%sRows[%d].C%d", path, row, i))
						} else {
							text += oneOf(r, "a", "zoë", "TOT", "no", "7")
						}
					}
					text += "\n"
				}
				if hasFooter {
					text += "TOTAL="
					number(path + "Total")
					text += "\n"
				}
			}
			v, err := f.ParseReader(strings.NewReader(text))
			if err != nil {
				t.Fatalf("%v from %q: %v", of, text, err)
			}
			checkRoundTrip(t, f, v)

			cell := oneOf(r, cells...)
			at, damage := cell.start+r.IntN(cell.end-cell.start+1), "?"
			if r.IntN(4) == 0 { // it matches, and does not convert
				at, damage = cell.start, strings.Repeat("9", 30)
			}
			before := text[:at]
			line, column := 1+strings.Count(before, "\n"), 1+utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
			damaged := before + damage + text[at:]
			_, err = f.ParseReader(strings.NewReader(damaged))
			bad := new(tyre.DecodeError)
			if want := fmt.Sprintf("tyre: line %d, column %d: %s: ", line, column, cell.element); !errors.As(err, &bad) || !strings.HasPrefix(err.Error(), want) {
				t.Fatalf("%v from %q:\n got %v\nwant %s", of, damaged, err, want)
			}
			if gotLine, gotColumn := bad.Position(); gotLine != line || gotColumn != column {
				t.Fatalf("%q: the position is %d:%d, want %d:%d", damaged, gotLine, gotColumn, line, column)
			}
		}
	}
}

// An item is rewritten so that it cannot be empty. That must not change which parse wins.
func TestAnItemReadsAsItsTagAloneDoes(t *testing.T) {
	r := rand.New(rand.NewPCG(uint64(*seed), 21))
	var draw func(depth int) string
	draw = func(depth int) string {
		if depth == 0 {
			return oneOf(r, "{}", "a*!", "(a*?)!", "[ab]?!", "(b??)!", "(,{})*", "({},)*", ",?", "(b|)!", "(|a)!")
		}
		return fmt.Sprintf(oneOf(r, "%s%s", "%s%s", "(%s|%s)", "(%s)?%s", "(%s,)??%s"), draw(depth-1), draw(r.IntN(depth)))
	}
	for range scale.Count(500) {
		tag := "{}" + draw(r.IntN(3))
		if r.IntN(2) == 0 {
			tag = draw(r.IntN(3)) + "(,{})?"
		}
		alone := tyre.Must(tyre.Literal[[]string](tag))
		of := inOrder(oneOf(r, " ", ";"), reflect.StructField{Name: "Words", Type: restColumn, Tag: tagOf("(" + tag + ")(#{})*")})
		f := ownFormat(t, of)
		for range 20 {
			text := ""
			for range 1 + r.IntN(4) {
				text += oneOf(r, "a", "b", ",")
			}
			want, wantErr := alone.Parse(text)
			got, err := f.Parse(text)
			if (err == nil) != (wantErr == nil) || err == nil && !slices.Equal(reflect.ValueOf(got).Field(1).Interface().([]string), want) {
				t.Fatalf("%v from %q: got %q, %v; want %q, %v", of, text, got, err, want, wantErr)
			}
		}
	}
}
