package logformat

// This file says what the variables of nginx and Apache write.

// A kind says what a variable writes.
type kind struct {
	// template is the pattern of a value that is not text, with @ for its key.
	template string
	optional bool // the server can write its sign for "no value" instead

	spaces spacing // for text
	bare   string  // for text: the pattern of the value between bare spaces
	empty  string  // for text: what the server writes for "", if not that

	// These are as in a [value]. By default, text holds all but the "=" of a label
	// such as " id=", and any other value what its template matches.
	narrow, takes, usual string

	opening  string // what every value begins with
	closed   bool   // the value's end is plain whatever follows, as that of a time is
	attaches bool   // its beginning is plain whatever comes before, as in %U%q
	isTime   bool   // it is written in a layout
}

// A spacing says whether a text holds spaces.
type spacing uint8

const (
	seldom spacing = iota // a header that we know nothing of
	never                 // $host
	often                 // $http_user_agent
)

var (
	text  = kind{optional: true}
	word  = kind{optional: true, spaces: never, narrow: `\S*?`, usual: `\S*`}
	prose = kind{optional: true, spaces: often}
	pairs = kind{optional: true, spaces: often, usual: anything} // as in a cookie: "a=1; id=2"
	path  = kind{optional: true, spaces: often, usual: `[^=?]*`, opening: "/", attaches: true}

	// These can hold anything, and seldom do.
	url       = kind{optional: true, usual: `\S*`}
	plainText = kind{optional: true, usual: hostChars}

	hostName   = kind{optional: true, spaces: never, narrow: `[^\s/]*?`, usual: hostChars}
	identifier = kind{optional: true, spaces: never, narrow: `\S*?`, usual: `[\w-]*`}
	hexDigits  = token(`[0-9A-Fa-f]*`)
	protocol   = token(`(HTTP/[\d.]+ *?)?`).holding(`[\w/.]*`)

	// Beside other text, a request is a method, one target or a path with spaces,
	// and a protocol, which HTTP/0.9 lacks. What is no request at all is one word.
	requestLine = kind{
		optional: true, bare: `\S+ .*? HTTP/[\d.]+|\S*`, takes: anything, usual: `\S*|\S\S+ \S+`,
		narrow: `(\S+ \S+|[A-Z]+ /.*?) (?i:HTTP)/[\d.]+|[A-Z]+ /\S*|\S*?`,
	}
	addressList = kind{optional: true, spaces: often, bare: `[^\s,]*(, ?[^\s,]+)*`, usual: `[\d.:]+(, ?[\d.:]+)*`}

	// A name of several words has no colon, which Basic authentication forbids,
	// and no lone dash, which is how a line looks that has more columns in front.
	userName = kind{optional: true, bare: `\S*|[^ :-][^ :]*( [^ :-][^ :]*)+?`, usual: `[^=:]*`}

	httpDate        = phrase(`[A-Z][a-z]+, \d\d[ -][A-Z][a-z]{2}[ -]\d+ \d\d:\d\d:\d\d ([A-Z]+|[-+]\d+)`) // Tue, 05 Mar 2024 10:00:05 GMT
	certificateDate = phrase(`[A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d \d{4} GMT`)                            // Mar  5 10:00:05 2024 GMT

	// The subject or issuer of a certificate: CN=a,O=Acme Inc
	distinguishedName = kind{optional: true, bare: `/?[A-Za-z][\w.]*=.*?|\S*`, takes: anything, usual: anything}

	integer      = kind{template: `{@:int}`}
	seconds      = kind{template: `{@:s}`}
	microseconds = kind{template: `{@:us}`}

	// The servers' combined formats pass for one another, though only Apache's %b writes "-" for 0.
	size = optional(integer)

	// A client on a Unix socket has no address.
	address = kind{template: `({@:ip}|unix:\S*?)`, takes: `[\d.:]*`, usual: `[\d.:]*`}
)

const (
	commonLogTime = `{@:02/Jan/2006:15:04:05 -0700}`
	hostChars     = `[\w.:-]*`
)

func optional(k kind) kind {
	k.optional = true
	return k
}

// token returns the kind of a word that the server makes itself, and that always matches narrow.
func token(narrow string) kind {
	return kind{optional: true, spaces: never, narrow: narrow, usual: narrow}
}

// phrase returns the kind of a text that matches bare, or else is one word.
func phrase(bare string) kind {
	return kind{optional: true, bare: bare + `|\S*`, narrow: bare + `|\S*?`, usual: `[\w ,:-]*`}
}

func (k kind) holding(usual string) kind {
	k.usual = usual
	return k
}

// query returns the kind of a question mark and what follows it, given the pattern of that.
func query(template string) kind {
	return kind{template: template, takes: `\S*`, usual: `\S*`, opening: "?", attaches: true}
}

// headerKind returns the kind of an HTTP header, whose name is in lower case with underscores.
func headerKind(name string) kind {
	switch name {
	case "x_forwarded_for":
		return addressList
	case "cookie", "set_cookie", "authorization", "content_type", "cache_control", "accept", "accept_encoding", "accept_language":
		return pairs
	case "user_agent", "via":
		return prose
	case "referer", "origin", "location":
		return url
	case "host", "x_forwarded_host", "x_forwarded_proto", "x_real_ip", "cf_connecting_ip", "content_length":
		return plainText
	case "date", "expires", "last_modified", "if_modified_since", "if_unmodified_since":
		return httpDate
	}
	return unknownKind(name)
}

// unknownKind returns the kind of a text of which only the name is known.
func unknownKind(name string) kind {
	if isIdentifier(name) {
		return plainText
	}
	return text
}
