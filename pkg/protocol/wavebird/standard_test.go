package wavebird

import (
	"fmt"
	"hash/crc32"
	"slices"
	"testing"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/protocol"
)

func inverted(unpacked []byte) []byte {
	return list.Map(unpacked, func(bit byte) byte { return bit ^ 1 })
}

func deframed(bursts ...[]byte) protocol.Reading {
	return Standard{}.Read(slices.Concat(list.Map(bursts, Standard{}.Deframe)...))
}

func TestFramesAmongBitsComeTheRightWayUp(t *testing.T) {
	const published = "faaaaaaa123440460aa4ae2e22c4a4086cc280800221a20110" // by Sam Edwards
	frame, _ := bits.FromHex(published)
	jammed := slices.Concat(frame[:70], inverted(frame[70:110]), frame[110:])
	r := deframed(frame, slices.Concat([]byte{0, 1, 1}, inverted(frame), []byte{1}), frame[2:], inverted(jammed), []byte{0, 1, 1, 0})
	got := list.Map(r.Packets, func(p protocol.Packet) string { return p.Hex })
	if !slices.Equal(got, []string{published, published, published, bits.Hex(jammed)}) || r.Evidence <= 0 || r.Text != "" || r.Packets[3].Says != "damaged" {
		t.Errorf("got %+v", r)
	}
	if r := deframed(jammed); r.Evidence != 0 || r.Checked {
		t.Errorf("a frame that fails its CRC gives %+v", r)
	}
}

func TestTextAmongBits(t *testing.T) {
	bursts := list.Map([]string{"\xb1\x7d\x00\x0cflag{wave", "\xb1\x7d\x01\x0cd!}\x00\x00\x00\x00\x00\x00"}, func(body string) []byte {
		frame, _ := bits.FromHex(fmt.Sprintf("faaaaaaa1234%x%08x0110", body, crc32.ChecksumIEEE([]byte(body))))
		return frame
	})
	if r := deframed(bursts[0], inverted(bursts[1])); r.Text != "flag{waved!}" || r.Evidence <= 0 {
		t.Errorf("got %+v", r)
	}
}
