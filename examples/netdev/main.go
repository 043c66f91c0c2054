// Netdev prints the traffic of each network interface of a Linux machine.
//
//	go run ./examples/netdev [FILE]
//
// With no file it reads /proc/net/dev.
package main

import (
	"fmt"
	"io"
	"log"
	"os"
	"text/tabwriter"

	"github.com/tyre/tyre"
)

// NetDev is the whole file: two lines of headings, and a line for each interface.
type NetDev struct {
	tyre.InOrder `tyre:"\n"`
	_            string `tyre:"Inter-.*"`
	_            string `tyre:" face .*"`
	Interfaces   []Interface
}

// Interface is one line. Old kernels put no space after the colon, as in "eth0:1234".
type Interface struct {
	Name     string   `tyre:" *{:word}:"`
	Received Counters `tyre:"{} "`
	Sent     Counters `tyre:"{}"`
}

// Counters are the eight columns of one direction.
type Counters struct {
	tyre.InOrder                  `tyre:" +"`
	Bytes, Packets, Errors, Drops uint64
	_, _, _, _                    uint64
}

var netDev = tyre.Must(tyre.Compile[NetDev]())

func main() {
	log.SetFlags(0)
	path := "/proc/net/dev"
	switch len(os.Args) {
	case 1:
	case 2:
		path = os.Args[1]
	default:
		log.Fatal("usage: netdev [FILE]")
	}
	if err := printTraffic(os.Stdout, path); err != nil {
		log.Fatal(err)
	}
}

func printTraffic(w io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	dev, err := netDev.ParseReader(file)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "interface\treceived\tsent\terrors\tdrops")
	for _, i := range dev.Interfaces {
		fmt.Fprintf(table, "%s\t%d\t%d\t%d\t%d\n", i.Name, i.Received.Bytes, i.Sent.Bytes,
			i.Received.Errors+i.Sent.Errors, i.Received.Drops+i.Sent.Drops)
	}
	return table.Flush()
}
