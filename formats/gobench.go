package formats

// GoBench is a line of the output of "go test -bench". A result has a Name.
// The lines that go test writes around the results have a Key instead: goos,
// goarch, pkg, cpu, PASS, FAIL, ok or "?". So do the configuration lines commit,
// commit-time, cpu-count, cpu-physical-count, os, mem and note. Other keys are
// refused, or every "error: ..." would be detected as a benchmark.
//
// What a benchmark logs comes after a line with the Key BENCH, FAIL or SKIP and
// its name as the Value. Each such line has its place as the Key, "a_test.go:5",
// or no Key if it continues the one before.
type GoBench struct {
	Name string `json:"name,omitempty" default:""` // such as "BenchmarkEncode/small"

	// Procs is the number after the name's last hyphen, which is GOMAXPROCS, or
	// 0 if there is none. go test leaves it out when it is 1, so four digits
	// at the end of a sub-benchmark, as in "size-1024", stay in Name.
	Procs      int             `json:"procs,omitempty" default:"0"`
	Iterations int64           `json:"iterations,omitempty" default:"0"`
	Metrics    []GoBenchMetric `json:"metrics,omitempty"`

	Key   string `json:"key,omitempty" default:""`
	Value string `json:"value,omitempty" default:""` // the rest of the line
}

// A GoBenchMetric is one measurement of a benchmark, such as 483.5 ns/op.
type GoBenchMetric struct {
	Value float64 `tyre:"{}[ \\t]+" json:"value"`
	Unit  string  `tyre:"{:word}" json:"unit"`
}

// TyrePattern returns the pattern of a line.
func (GoBench) TyrePattern() string {
	const name = `((?<Name>Benchmark([^\s\p{Ll}/-][^\s/-]*)?)-(?<Procs>[1-9]\d{3})` +
		`|(?<Name>Benchmark([^\s\p{Ll}]\S*?)??)(-(?<Procs>[1-9]\d{0,2}))?)`
	return name + `[ \t]+(?<Iterations>\d+)([ \t]+{Metrics})+[ \t]*` +
		`|(?<Key>goos|goarch|pkg|cpu(-count|-physical-count)?|commit(-time)?|os|mem|note):([ \t]+(?<Value>.*))?` +
		`|(?<Key>PASS|FAIL)` +
		`|(?<Key>ok|FAIL|\?) *\t(?<Value>.*)` +
		`| *--- (?<Key>BENCH|FAIL|SKIP): (?<Value>Benchmark.*)` +
		`|( {4}|\t)(?<Key>[\w.-]+\.go:\d+):( (?<Value>.*))?` +
		`|( {8}(?<Value>.+)|\t(?<Value>\.\.\. \[output truncated\]))`
}
