//go:build (linux || darwin) && !purego

package scan

import (
	"math/rand/v2"
	"os"
	"syscall"
	"testing"
	"unsafe"
)

// A read outside the text faults here, because the text touches a guard page.
func TestPageEdges(t *testing.T) {
	size := os.Getpagesize()
	pages, err := syscall.Mmap(-1, 0, 3*size, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	defer syscall.Munmap(pages)
	page := pages[size : 2*size]
	if err := syscall.Mprotect(page, syscall.PROT_READ|syscall.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	r := rand.New(rand.NewPCG(5, 5))
	for _, c := range classes {
		for _, every := range []int{20, never} {
			c.fill(r, page, every)
			text := unsafe.String(&page[0], size)
			for n := range maxLength + 1 {
				c.check(t, text[:n])
				c.check(t, text[size-n:])
			}
		}
	}
}
