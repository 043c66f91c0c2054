package gostruct

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/tyre/tyre/internal/syntax/grokexpr"
)

// grokTypes has the type that each of grok's conversions gives.
var grokTypes = map[grokexpr.Kind]reflect.Type{
	grokexpr.Text: reflect.TypeFor[string](), grokexpr.Int: reflect.TypeFor[int64](),
	grokexpr.Float: reflect.TypeFor[float64](), grokexpr.Bool: reflect.TypeFor[bool](),
}

// OfGrok returns the struct that holds the fields of grok expressions. The field
// [a][b] is B in a struct A. One that can be filled more than once is a slice.
func OfGrok(t *grokexpr.Translation) (*Struct, error) {
	markNames := map[string]string{}
	record, err := grokStruct(t.Fields(), 0, "", markNames)
	if err != nil {
		return nil, err
	}
	tree, err := t.Rename(t.Padded(), func(g grokexpr.Group) grokexpr.Mark {
		return grokexpr.Mark{Name: markNames[pathKey(g.Path)], Format: g.Kind().Format(), DropEmpty: true}
	})
	if err != nil {
		return nil, err
	}
	return &Struct{record, grokexpr.Print(tree)}, nil
}

// pathKey joins the keys of a path by a character that none of them holds.
func pathKey(path []string) string { return strings.Join(path, "]") }

// grokStruct returns the struct of fields, whose paths agree in their first depth
// keys. It notes the name of each one's mark, which begins with prefix.
func grokStruct(fields []grokexpr.Field, depth int, prefix string, markNames map[string]string) (reflect.Type, error) {
	var structFields []reflect.StructField
	for names := newNames(); len(fields) > 0; {
		key := fields[0].Path[depth]
		var within, others []grokexpr.Field
		for _, f := range fields {
			if f.Path[depth] == key {
				within = append(within, f)
			} else {
				others = append(others, f)
			}
		}
		name, t := names.add(key), grokType(within[0])
		var err error
		switch leaf := slices.IndexFunc(within, func(f grokexpr.Field) bool { return len(f.Path) == depth+1 }); {
		case leaf < 0:
			t, err = grokStruct(within, depth+1, prefix+name+".", markNames)
		case len(within) > 1:
			err = fmt.Errorf("the field %s has a value and also fields within it, which no struct can hold: rename one of them", within[leaf].Name)
		default:
			markNames[pathKey(within[0].Path)] = prefix + name
		}
		if err != nil {
			return nil, err
		}
		structFields, fields = append(structFields, field(name, key, t)), others
	}
	return reflect.StructOf(structFields), nil
}

func grokType(f grokexpr.Field) reflect.Type {
	if f.Mixed {
		return anyType
	}
	return fieldType(grokTypes[f.Kind()], f.Several || f.Repeated, f.Optional)
}
