package unparse

import (
	"reflect"

	"github.com/tyre/tyre/internal/codec/core"
)

// Draft writes v without a search.
func Draft(c *core.Codec, v reflect.Value) (string, bool) { return programOf(c).acquire().write(c, v) }

// Search writes v without a draft.
func Search(c *core.Codec, v reflect.Value) (string, error) {
	return newSearch(c, programOf(c).acquire(), v).find()
}
