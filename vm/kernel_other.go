//go:build !amd64 || !gc || purego

package vm

import "github.com/tyre/tyre/internal/base/scan"

var hasKernel = false

type kernelSkip struct{}

func newKernelSkip(*scan.Set) kernelSkip { return kernelSkip{} }

func advance(_ *Trail, fork *move, _ string, pos int) (m *move, end int, viable uint32) {
	return fork, pos, atFork
}
