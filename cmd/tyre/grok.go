package main

import (
	"errors"

	"github.com/tyre/tyre"
)

func grokFormat(expressions, patternFiles []string, options []tyre.Option) (*format, error) {
	return nil, errors.New("--syntax grok is not built yet")
}
