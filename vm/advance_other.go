//go:build !amd64 || !gc || purego

package vm

var hasAdvance = false

type vectorAccel struct{}

func newVectorAccel(*move) vectorAccel { return vectorAccel{} }

func advance(_ *Trail, fork *move, _ string, pos int) (m *move, end int, viable uint32) {
	return fork, pos, atFork
}
