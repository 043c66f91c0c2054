package main

import (
	"strconv"
	"strings"

	"github.com/tyre/tyre"
)

// An account is a line of /etc/passwd.
type account struct {
	tyre.InOrder         `tyre:":"`
	Name, Password       string
	UID, GID             int
	Comment, Home, Shell string
}

func splitAccount(line string, v *account) (err error) {
	cells := strings.Split(line, ":")
	if len(cells) != 7 {
		return errRejected
	}
	*v = account{Name: cells[0], Password: cells[1], UID: atoi(cells[2], &err), GID: atoi(cells[3], &err), Comment: cells[4], Home: cells[5], Shell: cells[6]}
	return err
}

// A volume is a line of df, whose columns are padded to line up.
type volume struct {
	tyre.InOrder          `tyre:" +"`
	Device                string
	Size, Used, Available int
	Percent               int `tyre:"{}%"`
	Mount                 string
}

func fieldsOfVolume(line string, v *volume) (err error) {
	words := strings.Fields(line)
	if len(words) != 6 {
		return errRejected
	}
	percent, hasSign := strings.CutSuffix(words[4], "%")
	if !hasSign {
		return errRejected
	}
	*v = volume{Device: words[0], Size: atoi(words[1], &err), Used: atoi(words[2], &err), Available: atoi(words[3], &err), Percent: atoi(percent, &err), Mount: words[5]}
	return err
}

// A disk is a line of /proc/diskstats: nearly all numbers, and one space between them.
type disk struct {
	tyre.InOrder `tyre:" +"`
	Major, Minor uint64
	Name         string
	Counters     [11]uint64
}

func fieldsOfDisk(line string, v *disk) (err error) {
	words := strings.Fields(line)
	if len(words) != 3+len(v.Counters) {
		return errRejected
	}
	number := func(word string) uint64 {
		n, failure := strconv.ParseUint(word, 10, 64)
		if failure != nil {
			err = failure
		}
		return n
	}
	v.Major, v.Minor, v.Name = number(words[0]), number(words[1]), words[2]
	for i, word := range words[3:] {
		v.Counters[i] = number(word)
	}
	return err
}

func rightAligned(text string, width int) string {
	return strings.Repeat(" ", max(width-len(text), 1)) + text
}

// columns sets T's own format against a function of package strings, with strconv.
func columns[T any](peerName string, line func(*generator) string, peer func(string, *T) error) func() ([]contestant, error) {
	inputs := generated(lineCount, line)
	return func() ([]contestant, error) {
		format, err := tyre.Compile[T]()
		if err != nil {
			return nil, err
		}
		return []contestant{decoding("tyre", inputs(), format.Unmarshal), decoding(peerName, inputs(), peer).beatenBy(1)}, nil
	}
}

func columnWorkloads() []workload {
	return []workload{
		{name: "columns/split", noAllocs: true, contestants: columns("strings.Split", func(g *generator) string {
			name := g.word()
			return strings.Join([]string{name, "x", g.number(5), g.number(4), g.pick("", g.words(1, 3, " ")), "/home/" + name, g.pick("/bin/sh", "/usr/sbin/nologin")}, ":")
		}, splitAccount)},
		{name: "columns/fields", noAllocs: true, contestants: columns("strings.Fields", func(g *generator) string {
			return "/dev/" + g.word() + rightAligned(g.number(9), 14) + rightAligned(g.number(9), 11) + rightAligned(g.number(9), 11) + rightAligned(g.number(2), 4) + "% /" + g.words(1, 3, "/")
		}, fieldsOfVolume)},
		{name: "columns/numbers", noAllocs: true, contestants: columns("strings.Fields", func(g *generator) string {
			return rightAligned(g.number(3), 4) + rightAligned(g.number(2), 8) + " " + g.word() + " " + g.list(11, 11, " ", func() string { return g.number(9) })
		}, fieldsOfDisk)},
	}
}
