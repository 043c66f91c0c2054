package envelope

import (
	"hash/maphash"
	"reflect"
	"strings"
	"time"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
	"github.com/tyre/tyre/internal/stream/records"
)

// This file takes the envelope off one line.

// A Kind is one sort of envelope.
type Kind struct {
	Name    string
	Formats []string     // the ready formats that read its lines, in order of preference
	Fields  reflect.Type // what [Unwrapper.Fields] points to
}

// Kinds has every Kind.
var Kinds = []Kind{
	{"cri", []string{"cri"}, reflect.TypeFor[containerFields]()},
	{"docker", []string{"docker-json"}, reflect.TypeFor[containerFields]()},
	{"syslog", []string{"syslog-5424", "syslog-facility", "syslog-3164"}, reflect.TypeFor[syslogFields]()},
}

// containerFields are those of [formats.CRI] and [formats.DockerJSON], less the message.
type containerFields struct {
	Time    time.Time       `json:"time"`
	Stream  string          `json:"stream"`
	Partial tyre.Flag       `json:"partial"`
	Tags    string          `json:"tags,omitempty"`
	Attrs   *formats.Logfmt `json:"attrs,omitempty"`
}

// syslogFields are those of all spellings of syslog, which a file may mix.
type syslogFields struct {
	Priority       *formats.Priority   `json:"priority,omitempty"`
	Version        int                 `json:"version,omitempty"`
	Time           time.Time           `json:"time,omitzero"`
	Host           string              `json:"host,omitempty"`
	Facility       string              `json:"facility,omitempty"`
	Level          string              `json:"level,omitempty"`
	App            string              `json:"app,omitempty"`
	PID            *int                `json:"pid,omitempty"`
	ProcID         string              `json:"proc_id,omitempty"`
	MsgID          string              `json:"msg_id,omitempty"`
	StructuredData []formats.SDElement `json:"structured_data,omitempty"`
}

// An entry is a line of the file.
type entry struct {
	number   int
	original string
	fields   any // a *containerFields or a *syslogFields
	time     time.Time
	stream   streamName
	message  string
	partial  bool // the stream's next entry goes on with the same line

	joiner   *joiner  // of its stream; nil if the line has no envelope
	records  []record // those that begin here, from when they are complete until they are delivered
	rejected bool     // [Origin.Reject] has returned it
}

// A streamName tells apart the writers whose lines a file interleaves.
type streamName struct{ host, name string }

// newEntry returns the entry for a value of one of the ready formats in Kinds.
func newEntry(value any) entry {
	switch v := value.(type) {
	case tyre.Record:
		return newEntry(v.Value)
	case formats.CRI:
		return containerFields{Time: v.Time, Stream: v.Stream, Partial: v.Partial, Tags: v.Tags}.entry(v.Message)
	case formats.DockerJSON:
		return containerFields{Time: v.Time, Stream: v.Stream, Partial: v.Partial, Attrs: v.Attrs}.entry(v.Message)
	case formats.Syslog3164:
		return syslogFields{Priority: v.Priority, Time: v.Time, Host: v.Host, App: v.App, PID: v.PID}.entry(v.Message)
	case formats.SyslogFacility:
		return syslogFields{Time: v.Time, Host: v.Host, Facility: v.Facility, Level: v.Level, App: v.App, PID: v.PID}.entry(v.Message)
	case formats.Syslog5424:
		return syslogFields{
			Priority: &v.Priority, Version: v.Version, Time: v.Time, Host: v.Host, App: v.App,
			ProcID: v.ProcID, MsgID: v.MsgID, StructuredData: v.StructuredData,
		}.entry(v.Message)
	}
	panic("envelope: a format that is not in Kinds")
}

func (f containerFields) entry(message string) entry {
	return entry{fields: &f, time: f.Time, stream: streamName{name: f.Stream}, message: message, partial: bool(f.Partial)}
}

func (f syslogFields) entry(message string) entry {
	if strings.Contains(message, "#0") {
		message = controlCharacters.Replace(message)
	}
	return entry{fields: &f, time: f.Time, stream: streamName{f.Host, f.App}, message: message}
}

// rsyslog writes a control character as # and three octal digits, and leaves a
// real # as it is. So "job #007" may well be text, and only the characters that
// logs are laid out and colored with are restored.
var controlCharacters = strings.NewReplacer("#011", "\t", "#012", "\n", "#015", "\r", "#033", "\x1b")

// When rsyslog writes a traditional message in the form of RFC 5424, the space after
// "app:" stays at its front. From another writer such a space is an indent.
//
// A spacing says which streams, by their hashes, have that space: those with a
// message that begins with just one, and so far with none that lacks it.
type spacing map[uint64]bool

var seed = maphash.MakeSeed()

func (spaced spacing) dropSpace(e *entry) {
	const maxStreams = 100_000 // a few megabytes; one that is forgotten is back with its next record
	if f, ok := e.fields.(*syslogFields); !ok || f.Version == 0 || e.message == "" {
		return
	}
	if len(spaced) == maxStreams {
		clear(spaced)
	}
	hash := maphash.Comparable(seed, e.stream)
	rest, hasSpace := strings.CutPrefix(e.message, " ")
	_, isKnown := spaced[hash]
	switch {
	case !hasSpace:
		spaced[hash] = false
	case !isKnown && !strings.HasPrefix(rest, " "):
		spaced[hash] = true
	}
	if spaced[hash] {
		e.message = rest
	}
}

// entryOf returns the entry for a line, whose value the Codec has built.
func (u *Unwrapper) entryOf(built reflect.Value, line string) (entry, error) {
	if err := u.Check(line); err != nil {
		return entry{}, err
	}
	e := newEntry(built.Interface())
	e.original = line
	return e, nil
}

// A record is text for the inner format, or text that cannot be a record of it.
type record struct {
	records.Record
	origin Origin
}

// An Origin has, for each line of a record, the entries that it was joined from.
type Origin [][]*entry

// Line returns the line of the file in which line i of the record begins, counting i from 0.
func (o Origin) Line(i int) int { return o[min(i, len(o)-1)][0].number }

// Reject returns the lines of the file that hold the record. One that holds
// several records comes only with the first of them to be rejected.
func (o Origin) Reject() (lines []string) {
	for _, pieces := range o {
		for _, e := range pieces {
			if !e.rejected {
				lines, e.rejected = append(lines, e.original), true
			}
		}
	}
	return lines
}
