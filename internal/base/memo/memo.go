// Package memo remembers what nearly every format would work out anew, such as
// the meaning of [^"] or the regex of an int.
package memo

import "sync"

// A Table holds values by key. It is safe for concurrent use, so its values must
// not be changed. The zero Table is empty.
type Table[K comparable, V any] struct {
	mutex  sync.RWMutex
	values map[K]V
}

// A Table forgets everything at this size, since classes and time layouts are
// endless.
const maxEntries = 512

// Get returns the value of key, for which it calls compute unless it has one.
// A failure is not remembered.
func (t *Table[K, V]) Get(key K, compute func() (V, error)) (V, error) {
	t.mutex.RLock()
	value, known := t.values[key]
	t.mutex.RUnlock()
	if known {
		return value, nil
	}
	value, err := compute()
	if err != nil {
		return value, err
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.values == nil || len(t.values) == maxEntries {
		t.values = map[K]V{}
	}
	t.values[key] = value
	return value, nil
}
