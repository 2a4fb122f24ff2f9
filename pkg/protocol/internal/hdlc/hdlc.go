// Package hdlc finds the frames that AX.25 and AIS share: bytes and a CRC, low
// bit first, with a 0 stuffed in after every five 1s, between two flags.
package hdlc

import (
	"bytes"
	"encoding/binary"
	mathbits "math/bits"

	"github.com/iqbook/iqbook/pkg/bits"
)

const (
	// LongestRun is of ones, within a frame.
	LongestRun    = 5
	checksumBytes = 2
)

// Flag stands between frames.
var Flag = []byte{0, 1, 1, 1, 1, 1, 1, 0}

// Checksum is CRC-16/X-25.
func Checksum(data []byte) uint16 {
	return ^mathbits.Reverse16(uint16(bits.CRC(bits.Unpack(data, bits.LowFirst), 16, 0x1021, 0xffff)))
}

// Frame is a frame that passed its check, and its place in a stream of bits.
type Frame struct {
	Data       []byte // without the checksum
	Start, End int    // its flags lie outside these
	Escort     int    // how many flags adjoin it, before and after
}

// FindFlags returns where each flag starts. Two flags may share a 0.
func FindFlags(unpacked []byte) (starts []int) {
	for from := 0; ; {
		at := bytes.Index(unpacked[from:], Flag)
		if at < 0 {
			return starts
		}
		starts = append(starts, from+at)
		from += at + len(Flag) - 1
	}
}

// Between returns the frames of at least shortest bytes that lie between flags.
func Between(unpacked []byte, flags []int, shortest int) (frames []Frame) {
	for i := 1; i < len(flags); i++ {
		f := Frame{Start: flags[i-1] + len(Flag), End: flags[i], Escort: 2}
		if f.End-f.Start < 8*(shortest+checksumBytes) {
			continue
		}
		if f.Data = decode(unpacked[f.Start:f.End]); len(f.Data) < shortest {
			continue
		}
		for k := i - 1; k > 0 && flags[k]-flags[k-1] <= len(Flag); k-- {
			f.Escort++
		}
		for k := i + 1; k < len(flags) && flags[k]-flags[k-1] <= len(Flag); k++ {
			f.Escort++
		}
		frames = append(frames, f)
	}
	return frames
}

// decode returns nil if these bits are not a frame.
func decode(stuffed []byte) []byte {
	plain, ones := make([]byte, 0, len(stuffed)), 0
	for _, bit := range stuffed {
		if ones < LongestRun {
			plain = append(plain, bit)
		} else if bit != 0 {
			return nil
		}
		ones = (ones + 1) * int(bit)
	}
	data, length := bits.Pack(plain, bits.LowFirst), len(plain)/8-checksumBytes
	if len(plain)%8 != 0 || length < 1 || Checksum(data[:length]) != binary.LittleEndian.Uint16(data[length:]) {
		return nil
	}
	return data[:length]
}
