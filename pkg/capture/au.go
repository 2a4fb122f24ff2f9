package capture

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"github.com/iqbook/iqbook/internal/base/datatype"
)

// A Sun audio file has six numbers of 32 bits, a note, and the samples. DEC's is the same, but little-endian.
//
//	".snd"  start  length  encoding  rate  channels
const (
	auHeader        = 24
	auUnknownLength = math.MaxUint32
)

var auEncodings = map[uint32]datatype.Type{
	1: {Kind: datatype.MuLaw, Width: 1}, 27: {Kind: datatype.ALaw, Width: 1},
	2: {Kind: datatype.Signed, Width: 1}, 3: {Kind: datatype.Signed, Width: 2}, 4: {Kind: datatype.Signed, Width: 3}, 5: {Kind: datatype.Signed, Width: 4},
	6: {Kind: datatype.Float, Width: 4}, 7: {Kind: datatype.Float, Width: 8},
}

// isAU also asks that the start's highest byte be 0, so that samples are unlikely to pass.
func isAU(head []byte) bool {
	return bytes.HasPrefix(head, []byte(".snd\x00")) || len(head) >= auHeader && string(head[:4]) == "dns." && head[7] == 0
}

func readAU(file *io.SectionReader) (layout, error) {
	var head [auHeader]byte
	if n, _ := file.ReadAt(head[:], 0); n < auHeader {
		return layout{}, fmt.Errorf("the Sun audio header %w; download it again", errCutShort)
	}
	var order binary.ByteOrder = binary.BigEndian
	if head[0] != '.' {
		order = binary.LittleEndian
	}
	field := func(i int) int64 { return int64(order.Uint32(head[4*i:])) }
	start, length, encoding, rate, channels := field(1), field(2), field(3), field(4), field(5)
	stored, known := auEncodings[uint32(encoding)]
	switch {
	case start < auHeader || start > file.Size():
		return layout{}, fmt.Errorf("the Sun audio header %w: its samples would start at byte %d; download it again", errCutShort, start)
	case channels == 0 || channels > maxChannels:
		return layout{}, fmt.Errorf("the Sun audio header is damaged: it claims %d channels, where 1 to %d are possible; download it again", channels, maxChannels)
	case !known:
		return layout{}, fmt.Errorf("is compressed Sun audio (encoding %d); convert it with `sox IN.au -b 16 -e signed OUT.wav`", encoding)
	}
	stored.Big = order == binary.BigEndian && stored.Width > 1
	l := layout{container: "Sun audio", stored: stored, channels: int(channels), pairing: likelyStereo, rate: float64(rate)}
	present := file.Size() - start
	if length != auUnknownLength && length != 0 { // a recorder that was killed leaves 0
		l.claimed, present = length, min(present, length)
	}
	l.samples, l.runsOn = oneExtent(file, start, present), start+present == file.Size()
	return l, nil
}
