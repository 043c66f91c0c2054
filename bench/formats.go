package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/go-logfmt/logfmt"
	"github.com/leodido/go-syslog/v4"
	"github.com/leodido/go-syslog/v4/rfc5424"

	"github.com/tyre/tyre"
	"github.com/tyre/tyre/formats"
)

// formatWorkloads set ready formats against parsers that are made for them.
func formatWorkloads() []workload {
	return []workload{
		{name: "formats/syslog-5424", contestants: syslogContestants},
		{name: "formats/logfmt", contestants: logfmtContestants},
	}
}

func (g *generator) syslogLine() string {
	serial := 0 // go-syslog refuses an ID that occurs twice, and keeps one value for a name
	unique := func() string { serial++; return fmt.Sprint(g.word(), serial) }
	data := g.list(1, 2, "", func() string {
		return "[" + unique() + "@32473 " + g.list(1, 4, " ", func() string {
			return unique() + `="` + g.pick(g.number(6), g.words(1, 3, " ")) + g.sometimes(20, `\]`, "") + `"`
		}) + "]"
	})
	return fmt.Sprintf("<%d>1 %s %s.example.com %s %s %s %s %s", g.IntN(192), g.now("2006-01-02T15:04:05.000000Z07:00"),
		g.words(1, 2, "-"), g.word(), g.sometimes(4, "-", g.number(6)), g.pick("-", "ID"+g.number(3)), g.pick("-", data), g.message())
}

// A syslogView is what the two parsers' own types have in common.
type syslogView struct {
	Priority, Version                 int
	Time                              time.Time
	Host, App, ProcID, MsgID, Message string
	Data                              map[string]map[string]string
}

// syslogContestants both start from bytes, as that is what go-syslog takes. It
// runs as a bare machine, which spares it the lock of its Parser.
func syslogContestants() ([]contestant, error) {
	format, err := tyre.Compile[formats.Syslog5424]()
	lines, machine := generated(lineCount, (*generator).syslogLine)(), rfc5424.NewMachine()
	var buffer []byte
	withTyre := decoding("tyre", lines, func(s string, v *formats.Syslog5424) error {
		buffer = append(buffer[:0], s...)
		return format.UnmarshalBytes(buffer, v)
	})
	withPeer := decoding("go-syslog", lines, func(s string, v *syslog.Message) (err error) {
		buffer = append(buffer[:0], s...)
		*v, err = machine.Parse(buffer)
		return err
	})
	return []contestant{
		viewed(withTyre, func(m formats.Syslog5424) syslogView {
			v := syslogView{int(m.Priority), m.Version, m.Time, m.Host, m.App, m.ProcID, m.MsgID, m.Message, nil}
			if m.StructuredData != nil {
				v.Data = map[string]map[string]string{}
			}
			for _, element := range m.StructuredData {
				v.Data[element.ID] = map[string]string{}
				for _, param := range element.Params {
					v.Data[element.ID][param.Name] = param.Value
				}
			}
			return v
		}),
		viewed(withPeer, func(m *rfc5424.SyslogMessage) syslogView {
			return syslogView{int(orZero(m.Priority)), int(m.Version), orZero(m.Timestamp), orZero(m.Hostname),
				orZero(m.Appname), orZero(m.ProcID), orZero(m.MsgID), orZero(m.Message), orZero(m.StructuredData)}
		}).beatenBy(1),
	}, err
}

func orZero[T any](p *T) (v T) {
	if p != nil {
		v = *p
	}
	return v
}

func (g *generator) logfmtLine() string {
	return fmt.Sprintf("time=%s level=%s msg=%q %s", g.now(time.RFC3339Nano), g.level(), g.words(2, 8, " ")+g.sometimes(20, ` "x"`, ""),
		g.list(1, 8, " ", func() string {
			return g.words(1, 2, "_") + "=" + g.pick(g.number(6), g.word(), "/"+g.words(1, 5, "/"), g.address(), strconv.Quote(g.words(2, 4, " ")))
		}))
}

// logfmtContestants both read a stream, as that is what go-logfmt takes.
func logfmtContestants() ([]contestant, error) {
	format, err := tyre.Compile[formats.Logfmt]()
	text := strings.Join(generated(lineCount, (*generator).logfmtLine)(), "\n")
	return []contestant{
		streaming("tyre", format, text),
		yielding("go-logfmt", lineCount, func(yield func(formats.Logfmt)) {
			var pairs []formats.LogfmtPair
			for d := logfmt.NewDecoder(strings.NewReader(text)); d.ScanRecord(); {
				for pairs = pairs[:0]; d.ScanKeyval(); {
					pairs = append(pairs, formats.LogfmtPair{Key: string(d.Key()), Value: string(d.Value())})
				}
				yield(formats.Logfmt{Pairs: slices.Clone(pairs)})
			}
		}).within(1.5),
	}, err
}
