package convert

import (
	"strings"
	"sync"
	"time"

	"github.com/tyre/tyre/internal/base/dates"
)

const iso8601Pattern = `\d{4}-\d\d?-\d\d?[T ](?:\d\d?:\d\d(?::\d\d(?:[,.:]\d+)?)?|\d{4}(?:\d\d(?:[,.]\d+)?)?)(?:Z|[-+]\d\d(?::?\d\d)?)?`

// iso8601Time returns the codec for the ways in which logs write a date and time
// after ISO 8601: 2024-03-01T09:30:15.25+01:00, 2024-03-01 09:30:15,250 and
// 2024-03-01T0930Z are some. The punctuation of a text picks the layout that reads it.
func iso8601Time(loc *time.Location) *Codec[time.Time] {
	var codecs sync.Map // by layout, of which there are 40
	reader := &timeReader{codecFor: func(s string) (*timeCodec, error) {
		at := strings.IndexAny(s, "T ")
		if at < 0 {
			return nil, syntaxError(s, "a date and time such as 2006-01-02T15:04:05Z")
		}
		clock, zone := s[at+1:], ""
		if i := strings.IndexAny(clock, "Z+-"); i >= 0 {
			clock, zone = clock[:i], clock[i:]
		}
		layout := "2006-1-2" + s[at:at+1] + clockLayout(clock) + zoneLayout(zone)
		c, ok := codecs.Load(layout)
		if !ok {
			c, _ = codecs.LoadOrStore(layout, newTimeCodec(newLayout(layout), loc, time.Time{}))
		}
		return c.(*timeCodec), nil
	}}
	rfc3339 := newTimeCodec(newLayout(time.RFC3339Nano), loc, time.Time{})
	return &Codec[time.Time]{
		pattern: iso8601Pattern, domain: `\d{4}-(?s:.*)`, parse: reader.parse, append: rfc3339.append,
		dated: dates.Hold(&dates.Layout{HasYear: true, Location: loc, Parse: reader.parse}),
	}
}

func clockLayout(clock string) string {
	switch colons := strings.Count(clock, ":"); {
	case colons == 3: // 09:30:15:250
		return "15:04:05:999"
	case colons > 1:
		return "15:04:05"
	case colons == 1:
		return "15:04"
	case len(clock) > len("1504"):
		return "150405"
	}
	return "1504"
}

func zoneLayout(zone string) string {
	switch len(zone) {
	case 0:
		return ""
	case len("+01"):
		return "Z07"
	case len("+0100"):
		return "Z0700"
	}
	return "Z07:00"
}
