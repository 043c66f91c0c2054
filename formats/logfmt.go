package formats

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/tyre/tyre"
)

// Logfmt is a line of key=value pairs, as log/slog's text handler, logrus and
// many others write it. A value may be quoted, with the escapes of Go or JSON.
//
// A key may also stand alone. To tell logfmt from prose, a line must start
// with a whole pair, and may have at most two lone keys in a row, each a plain
// word. A line is also refused if its first key looks as if a prefix were stuck
// to it, as in "<189>date=", or if a value opens an apostrophe or a bracket that
// it does not close, as in msg='disk is full': its pairs would be cut wrongly.
type Logfmt struct {
	Pairs []LogfmtPair // in order; a key may occur more than once
}

// A LogfmtPair is a key and its value in a [Logfmt] line.
type LogfmtPair struct {
	Key   string    `json:"key"`
	Value string    `json:"value" default:""`
	Lone  tyre.Flag `json:"lone,omitempty"` // the key has no "=" after it
}

// TyrePattern returns the pattern of a line.
func (Logfmt) TyrePattern() string {
	const (
		// A question mark would let a URL with a query fit.
		firstKey = `(?<Key>[^\x00- ="?<>|,;:'{}()\[][^\x00- ="?<>|,;:'{}()]*)`
		first    = `(?<Pairs>(` + firstKey + `|"{Key:escaped}")=` + logfmtValue + `)`
		pair     = `(?<Pairs>((?<Key>[^\x00- ="]+)|"{Key:escaped}")=` + logfmtValue + `)`
		lone     = `(?<Pairs>(?<Key>-*[A-Za-z_@[:^ascii:]][\w./?[:^ascii:]-]*)(?<Lone>)?)`
		gap      = `[ \t]+`
	)
	return first + `(` + gap + `(` + pair + `|` + lone + `(` + gap + lone + `)?(` + gap + pair + `|[ \t]*$)))*[ \t]*`
}

const (
	unspaced    = `[^\x00- ]*`
	logfmtValue = `((?<Value>([^\x00- "'\[{(]|'[^\x00- ']*'|[\[{(][^\x00- \]})]*[\]})])` + unspaced + `|[\[{(])|"{Value:escaped}")?`
)

// Lookup returns the value of the last pair with the given key, and whether there is one.
func (l Logfmt) Lookup(key string) (value string, ok bool) {
	for _, pair := range slices.Backward(l.Pairs) {
		if pair.Key == key {
			return pair.Value, true
		}
	}
	return "", false
}

// MarshalJSON returns the pairs as one object, in order. The value of a lone key
// is true, and every other is a string. The values of a repeated key become an
// array where it first occurs, since most readers would keep only the last.
func (l Logfmt) MarshalJSON() ([]byte, error) {
	var keys []string
	values := map[string][][]byte{}
	for _, pair := range l.Pairs {
		if values[pair.Key] == nil {
			keys = append(keys, pair.Key)
		}
		value := []byte("true")
		if !pair.Lone {
			value = appendJSONString(nil, pair.Value)
		}
		values[pair.Key] = append(values[pair.Key], value)
	}
	out := []byte{'{'}
	for i, key := range keys {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(appendJSONString(out, key), ':')
		if list := values[key]; len(list) == 1 {
			out = append(out, list[0]...)
		} else {
			out = fmt.Appendf(out, "[%s]", bytes.Join(list, []byte{','}))
		}
	}
	return append(out, '}'), nil
}

// UnmarshalJSON reads what [Logfmt.MarshalJSON] writes.
func (l *Logfmt) UnmarshalJSON(data []byte) error {
	d := json.NewDecoder(bytes.NewReader(data))
	if open, err := d.Token(); err != nil || open == nil {
		return err // by convention, null changes nothing
	} else if open != json.Delim('{') {
		return errors.New("formats: the JSON of a Logfmt must be an object")
	}
	var pairs []LogfmtPair
	for d.More() {
		key, err := d.Token()
		if err != nil {
			return err
		}
		var value any
		if err := d.Decode(&value); err != nil {
			return err
		}
		values, isRepeated := value.([]any)
		if !isRepeated {
			values = []any{value}
		}
		for _, value := range values {
			text, isString := value.(string)
			if !isString && value != true {
				return fmt.Errorf("formats: the value of %q in a Logfmt must be a string or true", key)
			}
			pairs = append(pairs, LogfmtPair{Key: key.(string), Value: text, Lone: tyre.Flag(!isString)})
		}
	}
	if _, err := d.Token(); err != nil {
		return err
	}
	l.Pairs = pairs
	return nil
}

func appendJSONString(dst []byte, s string) []byte {
	quoted, _ := json.Marshal(s) // a string always marshals
	return append(dst, quoted...)
}
