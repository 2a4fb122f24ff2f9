package wavebird

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const mostBytes = 256 << 20 // of a log, unpacked

// ErrNotText is the error for a log that is some other kind of file.
var ErrNotText = errors.New("is not a log of packets, which is text, either plain or compressed by gzip or bzip2")

// textOf returns a log as UTF-8, whatever it was saved as.
func textOf(r io.Reader) (io.Reader, error) {
	stored := bufio.NewReader(r)
	magic, err := stored.Peek(3)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	source := &unpacker{Reader: stored}
	switch string(magic) {
	case "BZh":
		source.Reader, source.packing = bzip2.NewReader(stored), "bzip2"
	case "\x1f\x8b\x08":
		source.packing = "gzip"
		if source.Reader, err = gzip.NewReader(stored); err != nil {
			return nil, source.explain(err)
		}
	}
	text := bufio.NewReader(transform.NewReader(source, unicode.BOMOverride(transform.Nop)))
	head, err := text.Peek(512)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if isBinary(head) {
		return nil, ErrNotText
	}
	return text, nil
}

// isBinary allows for a few odd bytes, such as a title in an older encoding.
func isBinary(head []byte) bool {
	odd := 0
	for _, r := range bytes.Runes(head) {
		if r == utf8.RuneError || r < ' ' && !isBlank(r) {
			odd++
		}
	}
	return odd > len(head)/8
}

// unpacker bounds what is read, and explains a decompressor's errors.
type unpacker struct {
	io.Reader
	packing string // "gzip", "bzip2" or ""
	size    int
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.Reader.Read(p)
	if u.size += n; u.size > mostBytes {
		return 0, fmt.Errorf("holds over %d MiB of text; split it into shorter logs", mostBytes>>20)
	}
	if err != nil && !errors.Is(err, io.EOF) && u.packing != "" {
		err = u.explain(err)
	}
	return n, err
}

func (u *unpacker) explain(err error) error {
	return fmt.Errorf("its %s data is damaged or cut short (%w); save or download it again", u.packing, err)
}
