package records

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// This file tells from the first bytes of a stream how it is encoded, or that it is
// no text. After FF FE it is read as UTF-16, and after 1F 8B 08 it is refused as gzip.

// ByteOrderMark is that of UTF-8.
const ByteOrderMark = "\uFEFF"

// A Signature is how some kind of stream begins. None contains a line feed, so
// waiting for the rest of one never holds up a line.
type Signature struct {
	Wide   string // "UTF-16" or "UTF-32", if it is the byte order mark of one of those
	Packer string // the program that wrote it, if it begins compressed data

	magic    string
	encoding encoding.Encoding // of what follows a wide mark
}

// Of two signatures that begin alike, the longer comes first.
var signatures = func() []Signature {
	list := []Signature{
		{magic: ByteOrderMark},
		{magic: "\xFF\xFE\x00\x00", Wide: "UTF-32", encoding: utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
		{magic: "\x00\x00\xFE\xFF", Wide: "UTF-32", encoding: utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
		{magic: "\xFF\xFE", Wide: "UTF-16", encoding: unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		{magic: "\xFE\xFF", Wide: "UTF-16", encoding: unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
		{magic: "\x1F\x8B\x08", Packer: "gzip"},
		{magic: "\x28\xB5\x2F\xFD", Packer: "zstd"},
		{magic: "\xFD7zXZ\x00", Packer: "xz"},
		{magic: "\x04\x22\x4D\x18", Packer: "lz4"},
		{magic: "PK\x03\x04", Packer: "zip"},
	}
	for level := '1'; level <= '9'; level++ {
		list = append(list, Signature{magic: "BZh" + string(level) + "1AY&SY", Packer: "bzip2"})
	}
	return list
}()

// SignatureOf returns the signature that head begins with, or the zero one.
func SignatureOf(head []byte) Signature {
	for _, s := range signatures {
		if bytes.HasPrefix(head, []byte(s.magic)) {
			return s
		}
	}
	return Signature{}
}

func (s Signature) startsLikeText() bool {
	return s.magic != "" && ' ' <= s.magic[0] && s.magic[0] <= '~'
}

// GuessWide returns "UTF-16" or "UTF-32" if start, the first line or so of a
// stream without a byte order mark, looks like ASCII in one of them.
//
// Each ASCII character then has one NUL or three beside it. Two thirds of the other
// bytes must be followed by a NUL, which leaves room for some letters beyond ASCII.
// Four NULs in a row are a gap in a damaged file, and no encoding.
func GuessWide(start []byte) string {
	const sampleSize = 32 // eight characters of UTF-32
	start = start[:min(len(start), sampleSize)]
	nuls, beforeNUL := bytes.Count(start, []byte{0}), 0
	for i := 1; i < len(start); i++ {
		if start[i-1] != 0 && start[i] == 0 {
			beforeNUL++
		}
	}
	switch {
	case nuls == 0, 3*beforeNUL < 2*(len(start)-nuls), bytes.Contains(start, []byte{0, 0, 0, 0}):
		return ""
	case bytes.Contains(start, []byte{0, 0, 0}):
		return "UTF-32"
	}
	return "UTF-16"
}

func compressed(packer string) error {
	return fmt.Errorf("tyre: the input is compressed with %s, not text: decompress it first", packer)
}

// sniff sets in.src to the text of raw as UTF-8, without a byte order mark.
func (in *input) sniff(raw *strictReader, named encoding.Encoding, impatient bool) error {
	var head []byte
	var found Signature
	for _, s := range signatures {
		if impatient && s.startsLikeText() {
			continue
		}
		// Reading may wait, so it goes on only while head could still become this signature.
		for len(head) < len(s.magic) && strings.HasPrefix(s.magic, string(head)) && raw.err == nil {
			more := make([]byte, firstRead)
			n, _ := raw.Read(more) // raw repeats its error after head
			head = append(head, more[:n]...)
		}
		if bytes.HasPrefix(head, []byte(s.magic)) {
			found = s
			break
		}
	}
	if found.Packer != "" {
		return compressed(found.Packer)
	}
	raw.head = head[len(found.magic):]
	in.src, in.declared = raw, found.magic != "" || named != nil
	if found.magic != "" {
		named = found.encoding
	}
	switch named {
	case nil, encoding.Nop, unicode.UTF8, unicode.UTF8BOM: // invalid UTF-8 passes through
	default:
		in.src, in.invalid = transformed(raw, newStrictDecoder(named)), encodingError{named}
	}
	return nil
}

func transformed(r io.Reader, t transform.Transformer) io.Reader {
	return &strictReader{r: transform.NewReader(r, t)}
}

// notText returns an error if start, the first line or so of a stream, shows
// that it is not in the encoding that it is being read in.
func (in *input) notText(start []byte) error {
	if s := SignatureOf(start); s.startsLikeText() { // an impatient sniff lets it by
		return compressed(s.Packer)
	}
	if name := GuessWide(start); name != "" && !in.declared {
		return fmt.Errorf("tyre: the input looks like %s without a byte order mark: name its encoding (%[1]sLE or %[1]sBE), or convert it to UTF-8", name)
	}
	return nil
}
