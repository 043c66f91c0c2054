package gostruct

import (
	"go/token"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A nameSet hands out the names of the fields of one struct. They differ in more
// than case, since a mark finds its field regardless of that.
type nameSet map[string]bool

// newNames returns a set in which only the names of a record's methods are taken.
func newNames() nameSet { return nameSet{"tyrepattern": true, "tyrerecordstart": true} }

var initialisms = strings.Fields("api cpu dns http https id ip json mdc ndc pid sql ssl tcp tid tls ttl udp uid uri url uuid")

// add returns the name for a key: ClientIP for client_ip.
func (used nameSet) add(key string) string {
	base := ""
	for word := range strings.FieldsFuncSeq(key, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		_, size := utf8.DecodeRuneInString(word)
		if slices.Contains(initialisms, word) {
			size = len(word)
		}
		base += strings.ToUpper(word[:size]) + word[size:]
	}
	if !token.IsExported(base) { // it begins with a digit, or with a letter that has no capital
		base = "X" + base
	}
	name := base
	for n := 2; used[strings.ToLower(name)]; n++ {
		name = base + strconv.Itoa(n)
	}
	used[strings.ToLower(name)] = true
	return name
}
