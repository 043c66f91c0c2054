package gostruct

import (
	"fmt"
	"go/format"
	"go/token"
	"go/types"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tyre/tyre/cmd/tyre/internal/display"
)

// A File is a Go source file that declares one struct.
type File struct {
	*Struct
	Package, Name string
	Origin        string // what the pattern was translated from, for the type's comment

	Multiline   bool
	RecordStart string
	Location    *time.Location
	Reference   time.Time // zero for the moment of decoding
}

const tyrePath = "github.com/tyre/tyre"

// Source returns the file's text, as gofmt writes it.
func (f *File) Source() ([]byte, error) {
	if !token.IsIdentifier(f.Package) || f.Package == "_" {
		return nil, fmt.Errorf("--package %q is not a Go name: give one such as logs", f.Package)
	}
	isTaken := types.Universe.Lookup(f.Name) != nil || slices.Contains([]string{"_", "init", "main", "time", "netip", "tyre", "zone", "err"}, f.Name)
	if !token.IsIdentifier(f.Name) || isTaken {
		return nil, fmt.Errorf("--type %q is not a name that a Go type can have here: give one such as Access", f.Name)
	}
	p := printer{File: f, imports: map[string]bool{}}
	p.declaration()
	p.registration()
	var standard, others string
	for _, path := range slices.Sorted(maps.Keys(p.imports)) {
		if path == tyrePath {
			others += strconv.Quote(path) + "\n"
		} else {
			standard += strconv.Quote(path) + "\n"
		}
	}
	head := "package " + f.Package + "\n\n"
	if len(p.imports) > 0 {
		head += "import (\n" + standard + "\n" + others + ")\n\n"
	}
	return format.Source([]byte(head + p.body.String()))
}

// A printer writes the declarations of a file, and notes what they import.
type printer struct {
	*File
	body    strings.Builder
	imports map[string]bool
}

func (p *printer) printf(format string, args ...any) { fmt.Fprintf(&p.body, format, args...) }

func (p *printer) declaration() {
	if p.Multiline {
		p.printf("// %s is one record, which may span lines. Read a stream of them with\n// tyre.Compile[%[1]s] and NewDecoder(r, tyre.Multiline()).\n", p.Name)
	} else {
		p.printf("// %s is one line. Read it with tyre.Unmarshal, or a stream of them with\n// tyre.Compile[%[1]s] and NewDecoder.\n", p.Name)
	}
	if p.Origin != "" {
		p.printf("//\n// Its format is:\n//\n")
		for line := range strings.Lines(p.Origin) {
			p.printf("//\t%s\n", commentText(strings.TrimRight(line, "\r\n")))
		}
	}
	t, isTagged := p.plainest()
	p.printf("type %s %s\n", p.Name, p.typeText(t))
	if !isTagged {
		p.method("TyrePattern", "of a record, whose marks name the fields", p.Pattern)
	}
	if p.RecordStart != "" {
		p.method("TyreRecordStart", "of the beginning of a record's first line", p.RecordStart)
	}
}

// plainest returns the type to declare, and whether its tags hold the pattern.
func (f *File) plainest() (t reflect.Type, isTagged bool) {
	// Where records span lines, accepting more padding could change which lines begin one.
	if !f.Multiline && f.RecordStart == "" {
		if t, ok := f.inOrder(); ok {
			return t, true
		}
	}
	if t, ok := f.tagged(); ok {
		return t, true
	}
	return f.Type, false
}

// commentText returns a line of the user's with nothing in it that could end a
// comment or that the compiler refuses there.
func commentText(line string) string {
	escaped, _ := display.Append(nil, line, "\t")
	return strings.ReplaceAll(string(escaped), "\uFEFF", `\ufeff`)
}

func (p *printer) method(name, what, result string) {
	p.printf("\n// %s returns the pattern %s.\nfunc (%s) %[1]s() string {\nreturn %[4]s\n}\n", name, what, p.Name, literal(result))
}

// registration writes an init function, if reading the type takes options.
func (p *printer) registration() {
	if p.Location == time.UTC && p.Reference.IsZero() {
		return
	}
	p.imports["time"], p.imports[tyrePath] = true, true
	p.printf("\n// Registering %s makes tyre.Unmarshal read its times with these options.\n// Pass the same to tyre.Compile.\nfunc init() {\n", p.Name)
	const check = "err != nil {\npanic(err)\n}\n"
	options := ""
	if p.Location != time.UTC {
		if _, err := time.LoadLocation(p.Location.String()); err == nil {
			p.printf("zone, err := time.LoadLocation(%q)\nif %s", p.Location, check)
		} else {
			_, offset := time.Time{}.In(p.Location).Zone()
			p.printf("zone := time.FixedZone(%q, %d)\n", p.Location, offset)
		}
		options += ", tyre.Location(zone)"
	}
	if !p.Reference.IsZero() {
		options += fmt.Sprintf(", tyre.ReferenceTime(%#v)", p.Reference.UTC())
	}
	p.printf("if err := tyre.Register[%s](%q%s); %s}\n", p.Name, p.Package+"."+p.Name, options, check)
}

// typeText returns t as Go source.
func (p *printer) typeText(t reflect.Type) string {
	switch {
	case t == anyType:
		return "any"
	case t.Name() != "":
		if t.PkgPath() != "" {
			p.imports[t.PkgPath()] = true
		}
		return t.String()
	case t.Kind() == reflect.Pointer:
		return "*" + p.typeText(t.Elem())
	case t.Kind() == reflect.Slice:
		return "[]" + p.typeText(t.Elem())
	}
	text := "struct {\n"
	for i := range t.NumField() {
		f := t.Field(i)
		// The values of a tag are quoted, so an escape can stand for a back quote.
		tag := strings.ReplaceAll(string(f.Tag), "`", `\x60`)
		if !f.Anonymous {
			text += f.Name + " "
		}
		text += p.typeText(f.Type) + " " + literal(tag) + "\n"
	}
	return text + "}"
}

// literal returns s as a Go string, in back quotes if it reads the same in them.
func literal(s string) string {
	if strconv.CanBackquote(s) && !strings.ContainsFunc(s, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return "`" + s + "`"
	}
	return strconv.Quote(s)
}
