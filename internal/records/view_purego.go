//go:build purego

package records

// view returns b as a string that is valid only while b does not change.
func view(b []byte) string { return string(b) }
