package convert

import (
	"strconv"
	"strings"
)

// Any letters that touch the number are taken for its unit, so that 10kb is an
// error and not 10 bytes. After a space only a whole unit is: "512 Mary" is 512.
var sizeNotation = notation{
	pattern: decimalPattern + `(?:[A-Za-z]+| (?:[EGKMPT]i?B?|k?B)\b)?`,
	noun:    "a whole number of bytes, such as 512, 10KiB or 1.5MB",
	read:    readExactSize,
	write:   appendSize,
}

// df -h rounds to a tenth of a unit, and 1.1G is no whole number of bytes.
var truncatedSizeNotation = notation{
	pattern: sizeNotation.pattern,
	noun:    "a number of bytes, such as 512, 10KiB or 1.1G",
	read: func(s string, limit uint64) (uint64, error) {
		n, _, err := readSize(s, limit)
		return n, err
	},
	write: appendSize,
}

const sizePrefixes = "KMGTPE"

// sizeUnit returns the bytes in the named unit, or 0. Lower-case units other than
// kB are left out, because programs disagree: m is milli or 2²⁰, and mb 10⁶ or 2²⁰.
func sizeUnit(name string) uint64 {
	switch name {
	case "", "B":
		return 1
	case "kB":
		return 1000
	}
	power := strings.IndexByte(sizePrefixes, name[0]) + 1
	switch rest := name[1:]; {
	case power == 0:
	case rest == "" || rest == "i" || rest == "iB":
		return 1 << (10 * power)
	case rest == "B":
		return 1000 * powersOfTen[3*(power-1)]
	}
	return 0
}

func readExactSize(s string, limit uint64) (uint64, error) {
	n, hasFraction, err := readSize(s, limit)
	if hasFraction {
		return 0, strconv.ErrSyntax
	}
	return n, err
}

// readSize returns the whole bytes in s, and whether a fraction of one is left over.
func readSize(s string, limit uint64) (n uint64, hasFraction bool, err error) {
	d, name, ok := cutDecimal(s)
	if len(name) > 1 && name[0] == ' ' {
		name = name[1:]
	}
	unit := sizeUnit(name)
	if !ok || unit == 0 || d.fraction == "" && strings.Contains(s, ".") {
		return 0, false, strconv.ErrSyntax
	}
	// Each step of the long multiplication gives one decimal of the product.
	var carry uint64
	for i := len(d.fraction) - 1; i >= 0; i-- {
		product := uint64(d.fraction[i]-'0')*unit + carry
		hasFraction = hasFraction || product%10 != 0
		carry = product / 10
	}
	n, ok = d.times(unit, limit)
	if !ok {
		return 0, hasFraction, strconv.ErrRange
	}
	return n, hasFraction, nil
}

var sizeUnitsDescending = strings.Fields("EiB EB PiB PB TiB TB GiB GB MiB MB KiB kB")

// appendSize writes n in the largest unit that divides it.
func appendSize(dst []byte, n uint64) []byte {
	for _, name := range sizeUnitsDescending {
		if unit := sizeUnit(name); n >= unit && n%unit == 0 {
			return append(strconv.AppendUint(dst, n/unit, 10), name...)
		}
	}
	return strconv.AppendUint(dst, n, 10)
}
