package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestSample(t *testing.T) {
	var got strings.Builder
	if err := printTraffic(&got, "testdata/dev"); err != nil {
		t.Fatal(err)
	}
	want := `interface      received    sent      errors  drops
lo             4200        4200      0       0
eth0           9876543210  12345678  11      22
eth0:1         500         600       0       0
enp0s31f6.100  0           90        0       7
`
	if diff := cmp.Diff(want, got.String()); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestDamagedCounter(t *testing.T) {
	sample, err := os.ReadFile("testdata/dev")
	if err != nil {
		t.Fatal(err)
	}
	_, err = netDev.ParseReader(strings.NewReader(strings.Replace(string(sample), "7100200", "n/a", 1)))
	if want := "line 4, column 19: NetDev.Interfaces[1].Received.Packets: "; err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

func TestThisMachine(t *testing.T) {
	text, err := os.ReadFile("/proc/net/dev")
	if err != nil {
		t.Skip(err)
	}
	// The counters move, so the program reads a copy.
	path := filepath.Join(t.TempDir(), "dev")
	if err := os.WriteFile(path, text, 0o666); err != nil {
		t.Fatal(err)
	}
	var table strings.Builder
	if err := printTraffic(&table, path); err != nil {
		t.Fatal(err)
	}
	var got, want [][]string // the name, and the bytes received and sent
	for _, row := range strings.Split(strings.TrimSpace(table.String()), "\n")[1:] {
		got = append(got, strings.Fields(row)[:3])
	}
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[2:] {
		colon := strings.LastIndex(line, ":")
		counters := strings.Fields(line[colon+1:])
		want = append(want, []string{strings.TrimSpace(line[:colon]), counters[0], counters[8]})
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-strings.Fields +tyre):\n%s", diff)
	}
}
