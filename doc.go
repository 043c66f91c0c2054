// Package tyre decodes text into Go values with typed regular expressions.
//
// Tag the fields of a struct with the pattern of each, and [Unmarshal] fills it:
//
//	type Hit struct {
//		Client netip.Addr `tyre:"{} "`
//		Time   time.Time  `tyre:"\\[{:2006-01-02 15:04:05}\\] "`
//		Path   string     `tyre:"{:quoted} "`
//		Bytes  *int64     `tyre:"-|{}"`
//	}
//
//	var hit Hit
//	err := tyre.Unmarshal(`192.0.2.1 [2024-03-05 10:00:00] "/a b" 512`, &hit)
//
// The pattern is checked against the types once, so decoding can fail only
// because of the input. It takes time linear in the input, and picks the same
// parse as package regexp. A [Format] offers more: search, replacement, writing
// values back as text, and a [Decoder] for streams.
//
// # Patterns
//
// A pattern has the syntax of package regexp, in which parentheses only group,
// plus marks that say which parts are values:
//
//	X!                 keep what X matches; postfix, like *
//	{}                 a hole: a value whose pattern comes from its Go type
//	{:format}          a hole with a format, such as {:hex} or {:2006-01-02}
//	{Name}             a hole for a field or map key; also {Name:format}
//	(?<Name>X)         the same with a pattern of your own; also (?P<Name>X),
//	                   (?<Name:format>X) and (?<:format>X)
//
// Write \! for an exclamation mark. One pattern has named or unnamed marks, not
// both, and {In.X} names a field of a nested struct. Look-around of bounded length,
// atomic groups and possessive repeats are allowed too. [Format.Warnings] finds
// patterns that compile and probably mean something else.
//
// # Tags
//
// The format of a struct is its fields' tyre tags, one after another. The whole
// value of a tag is a pattern, and one with no mark is kept whole. Go unquotes
// the tag first, so double its backslashes. A field named _ matches text and
// keeps nothing. An untagged field is never written, but an untagged embedded
// struct that has tags is inlined. A struct that embeds [OneOf] is a choice.
//
// A struct that embeds [InOrder] has a separator between its fields, which then
// often need no tag: they are the columns of a row, or the lines of a document
// for [Format.ParseReader]. One that embeds [AnyOrder] takes them in any order.
//
// Any type can instead declare its format with a method, which is called once,
// on the zero value:
//
//	func (Version) TyrePattern() string { return `v{}\.{}\.{}` }
//
// To give one field a parse function of your own, see [Define] and [Func].
//
// # Shapes
//
// How often a pattern can yield a value must fit the type that receives it:
//
//	exactly one          0x{:hex}|{}     T or *T
//	at most one          -|{}            *T, sql.Null[T], or T with a tag default:"..."
//	any number           {}(, {})*       []T
//	exactly n            {}\.{}\.{}      [n]T
//	several in sequence  {}:{}           an untagged struct, by position
//	repeated pairs       ({}={};)*       map[K]V, map[K][]V, or a slice of such structs
//	one of two things    {}|{:quoted}    Either[L, R]
//	named values         {host} {code}   a struct, or map[string]V
//
// [Char], [Flag], [Count] and [Span] tell about a part without converting its text.
//
// # Text types
//
// These take the text of a mark, and give a hole its pattern:
//
//	string, []byte       as little as lets the rest match; formats word, quoted;
//	                     for bytes also hex, base64
//	integers, big.Int    decimal; formats hex, octal, binary, prefixed, grouped, size
//	floats               decimal with exponent; formats grouped, ieee
//	bool                 the spellings of strconv.ParseBool
//	time.Time            RFC 3339; formats: a layout of package time or its name, a
//	                     strftime layout, unix, unixmilli, unixmicro, unixnano
//	time.Duration        as Go writes it; formats s, ms, us, ns, clock
//	netip.Addr, netip.AddrPort, netip.Prefix, net.IP, url.URL
//	encoding.TextUnmarshaler
//	any                  a string; formats int, float, bool, ip, duration, or any
//	                     of the above, which then picks the type
//
// {:enum=no|yes} reads one of some words into a bool, an integer or a string, and
// (?<:padded>.{9}) reads a column of fixed width into any of these.
//
// Like a dot, a string hole stops at a newline unless the flag (?s) is set. Under
// [Delimited] it also stops at the first occurrence of the text that follows it.
// Times with no zone are in UTC unless [Location] says otherwise.
package tyre
