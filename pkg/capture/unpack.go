package capture

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"github.com/iqbook/iqbook/internal/base/input"
)

// A file may unpack to freeUnpacked bytes, and maxUnpackRatio times its size
// besides. Recordings shrink 2 to 20 times.
const (
	freeUnpacked   = 256 << 20
	maxUnpackRatio = 1000
)

// magicBytes is how many bytes [packingOf] wants.
const magicBytes = 10

// packingOf checks enough of a header that samples are unlikely to pass for one.
func packingOf(head []byte) string {
	switch {
	case len(head) < magicBytes:
	case bytes.HasPrefix(head, []byte("\x1f\x8b\x08")) && head[3] < 0x20 && head[8] <= 4:
		return "gzip"
	case bytes.HasPrefix(head, []byte("BZh")) && (string(head[4:10]) == "1AY&SY" || string(head[4:10]) == "\x17rE8P\x90"):
		return "bzip2"
	}
	return ""
}

// unpack makes packed the rest of s, decompressed if it is compressed.
func (s *source) unpack(packed *input.Counter) error {
	buffered := bufio.NewReaderSize(packed, headBlock)
	head, err := buffered.Peek(magicBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	s.rest, s.packed = buffered, packed
	switch s.packing = packingOf(head); s.packing {
	case "gzip":
		unzipped, err := gzip.NewReader(buffered)
		if err != nil {
			return damagedPacking(s.packing, err)
		}
		s.rest = &unpacker{source: s, packed: packed, unpacked: unzipped}
	case "bzip2":
		s.rest = &unpacker{source: s, packed: packed, unpacked: bzip2.NewReader(buffered)}
	}
	return s.startSpool()
}

// unpacker bounds a decompressor, and lets a file that was cut off give what it has.
type unpacker struct {
	source   *source
	packed   *input.Counter
	unpacked io.Reader
	size     int64
	ended    bool
}

func (u *unpacker) Read(p []byte) (int, error) {
	if u.ended {
		return 0, io.EOF
	}
	n, err := u.unpacked.Read(p)
	u.size += int64(n)
	u.ended = err != nil
	switch {
	case u.source.ctx.Err() != nil:
		return 0, u.source.ctx.Err()
	case u.size > freeUnpacked+maxUnpackRatio*u.packed.Done:
		return 0, fmt.Errorf("it unpacks to over %d times its size, which no recording does; if you trust it, unpack it with %s -d first", maxUnpackRatio, u.source.packing)
	case errors.Is(err, io.ErrUnexpectedEOF) && u.size > 0:
		u.source.cut = true
		return n, io.EOF
	case err == nil:
		return n, nil
	case errors.Is(err, io.EOF), errors.Is(err, gzip.ErrHeader): // gzip itself ignores padding after the data
		return n, io.EOF
	}
	return 0, damagedPacking(u.source.packing, err)
}

// damagedPacking does not wrap err, which may be one that readers take for the end.
func damagedPacking(packing string, err error) error {
	return fmt.Errorf("its %s data is damaged (%s); download it again", packing, err.Error())
}
