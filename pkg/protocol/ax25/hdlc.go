package ax25

import (
	"encoding/binary"
	"slices"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/internal/guard"
	"github.com/iqbook/iqbook/pkg/protocol/internal/hdlc"
)

const shortestFrame = 2*addressBytes + 1 // bytes, with the control byte and no checksum

var flag = hdlc.Flag

// Flags returns the bits of n HDLC flags, 01111110, which stand between frames.
func Flags(n int) []byte { return slices.Repeat(flag, guard.Length("ax25: the number of flags", n)) }

// Checksum returns the frame check sequence of data, which catalogues call
// CRC-16/X-25. It is sent after the data, low byte first.
func Checksum(data []byte) uint16 { return hdlc.Checksum(data) }

// Encode returns the bits that go between two flags: the frame and its checksum,
// low bit first, with a 0 stuffed in after every five 1s.
func Encode(frame []byte) []byte {
	var stuffed []byte
	ones := 0
	for _, bit := range bits.Unpack(binary.LittleEndian.AppendUint16(slices.Clone(frame), Checksum(frame)), bits.LowFirst) {
		stuffed = append(stuffed, bit)
		if ones = (ones + 1) * int(bit); ones == hdlc.LongestRun {
			stuffed, ones = append(stuffed, 0), 0
		}
	}
	return stuffed
}

// Deframe returns the frames in a stream of bits, without their checksums: all
// that lie between flags, have at least 15 bytes and pass the check. Random bits
// yield one in about a thousand million; [Parse] refuses those.
func Deframe(unpacked []byte) (frames [][]byte) {
	guard.Unpacked(unpacked)
	for _, f := range hdlc.Between(unpacked, hdlc.FindFlags(unpacked), shortestFrame) {
		frames = append(frames, f.Data)
	}
	return frames
}
