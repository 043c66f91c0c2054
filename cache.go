package tyre

import (
	"reflect"
	"sync"
	"sync/atomic"

	"github.com/tyre/tyre/internal/codec/core"
)

// ownFormats holds the formats that Unmarshal and Marshal use.
var ownFormats formatCache

// A formatCache maps a pointer type to the own format of what it points to.
type formatCache struct {
	entries sync.Map // of reflect.Type to *cacheEntry

	// recent is indexed by a hash of the type's address. A hit there costs a
	// fifth of one in the map, and that shows beside the cost of a short line.
	recent [256]atomic.Pointer[cacheEntry]
}

type cacheEntry struct {
	address  uintptr // of the type, which entries keeps alive
	compiled atomic.Pointer[compiled]
}

type compiled struct {
	codec      *core.Codec
	err        error
	registered bool
}

func (fc *formatCache) entry(pointer reflect.Type) *cacheEntry {
	address := reflect.ValueOf(pointer).Pointer()
	const goldenRatio = 0x9E3779B97F4A7C15 // of 1<<64: it spreads neighbouring addresses over the top byte
	slot := &fc.recent[uint64(address)*goldenRatio>>56]
	e := slot.Load()
	if e != nil && e.address == address {
		return e
	}
	known, ok := fc.entries.Load(pointer)
	if !ok {
		known, _ = fc.entries.LoadOrStore(pointer, &cacheEntry{address: address})
	}
	if e == nil { // two types that took turns in one slot would contend for it
		slot.Store(known.(*cacheEntry))
	}
	return known.(*cacheEntry)
}

func (fc *formatCache) lookup(pointer reflect.Type) (*core.Codec, error) {
	e := fc.entry(pointer)
	c := e.compiled.Load()
	if c == nil {
		codec, err := compileOwn(pointer.Elem(), nil)
		e.compiled.CompareAndSwap(nil, &compiled{codec: codec, err: err})
		c = e.compiled.Load()
	}
	return c.codec, c.err
}
