package formats

import (
	"time"

	"github.com/tyre/tyre"
)

// Klog is a record of Kubernetes' klog or Google's glog, with or without a
// year. With [tyre.Multiline], Message includes the lines that follow,
// and the header of a log file, from "Log file created at", is passed over.
type Klog struct {
	Level   string    `tyre:"(Log file created at: .*\n([A-Z][^\\d].*\n){2,6})?[IWEF]!" json:"level"` // I, W, E or F: info, warning, error or fatal
	Time    time.Time `tyre:"({:0102 15:04:05.000000}|{:20060102 15:04:05.000000}|{:0102 15:04:05.000000000}) +" json:"time"`
	TID     uint64    `tyre:"{} " json:"tid"` // the thread; klog writes the PID
	File    string    `tyre:"[^:\\n]+!:" json:"file"`
	Line    int       `tyre:"{}\\]( |(?m:$))" json:"line"`
	Message string    `tyre:"(?s).*" json:"message"`
}

// TyreRecordStart returns the pattern of the lines that open a record.
func (Klog) TyreRecordStart() string {
	return `(Log file created at: .*\n([A-Z][^\d].*\n){2,6})?[A-Za-z]*\d{4}(\d{4})? +\d\d?:\d\d:\d\d`
}

// CRI is a line of a container's log, as containerd and CRI-O write it for the kubelet.
type CRI struct {
	Time    time.Time `tyre:"{} " json:"time"`
	Stream  string    `tyre:"(stdout|stderr)! " json:"stream"`
	Partial tyre.Flag `tyre:"(P|F)!" json:"partial"`                      // the stream's next Message continues this one
	Tags    string    `tyre:"(:\\S*!)?" json:"tags,omitempty" default:""` // any further tags, separated by colons
	Message string    `tyre:"( .*!)?" json:"message" default:""`
}

// DockerJSON is a line of a container's log, as Docker's json-file driver writes it.
type DockerJSON struct {
	Time    time.Time `json:"time"`
	Stream  string    `json:"stream"`
	Partial tyre.Flag `json:"partial"`         // the stream's next Message continues this one
	Attrs   *Logfmt   `json:"attrs,omitempty"` // the tag, labels and variables that --log-opt names
	Message string    `json:"message"`         // without its line ending
}

// TyrePattern returns the pattern of a line.
func (DockerJSON) TyrePattern() string {
	const (
		log    = `"log": ?"(?<Message:escaped>([^"\\]|\\.)*?)((\\r)?\\n"|(?<Partial>"))`
		stream = `"stream": ?"(?<Stream>stdout|stderr)"`
		attr   = `(?<Pairs>"{Key:escaped}": ?"{Value:escaped}")`
		attrs  = `"attrs": ?\{(?<Attrs>` + attr + `(, ?` + attr + `)*)?\}`
		stamp  = `"time": ?"{Time}"`
	)
	return `\{` + log + `, ?` + stream + `, ?((` + attrs + `, ?)?` + stamp + `|` + stamp + `, ?` + attrs + `)\}`
}
