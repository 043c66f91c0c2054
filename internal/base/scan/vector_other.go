//go:build !(amd64 || arm64) || !gc || purego

package scan

type vectorTables struct{}

func newVectorTables(*[256]bool) vectorTables { return vectorTables{} }

func index(s *Set, text string, from int) int { return indexPortable(s, text, from) }
