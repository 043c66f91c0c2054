//go:build !purego

package records

import "unsafe"

// view returns b as a string that is valid only while b does not change.
func view(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }
