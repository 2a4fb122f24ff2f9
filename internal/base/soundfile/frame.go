package soundfile

import "encoding/binary"

// Frame is the header of a frame of MP3. From the highest bit:
//
//	11 sync  2 version  2 layer  1 no CRC  4 bit rate  2 sample rate  1 padded  1 private  2 mode  2 stereo tools  4 unused
type Frame uint32

// FrameHeader is a header's length in bytes.
const FrameHeader = 4

// The values of its fields.
const (
	mpeg25, noVersion, mpeg2, mpeg1 = 0, 1, 2, 3
	layer3                          = 1
	freeBitRate, noBitRate          = 0, 15
	noSampleRate                    = 3
	jointStereo, mono               = 1, 3
	syncWord                        = 0x7FF
)

func (f Frame) field(shift, width int) int { return int(f>>shift) & (1<<width - 1) }

// FrameAt reads the header that starts data, if one does.
func FrameAt(data []byte) (f Frame, ok bool) {
	if len(data) < FrameHeader {
		return 0, false
	}
	f = Frame(binary.BigEndian.Uint32(data))
	return f, f.field(21, 11) == syncWord && f.field(19, 2) != noVersion && f.field(17, 2) == layer3 &&
		f.field(12, 4) != freeBitRate && f.field(12, 4) != noBitRate && f.field(10, 2) != noSampleRate
}

// Granules is how many blocks of 576 samples it holds: two at 32 kS/s and up.
func (f Frame) Granules() int {
	if f.field(19, 2) == mpeg1 {
		return 2
	}
	return 1
}

// Samples counts those of one channel.
func (f Frame) Samples() int { return 576 * f.Granules() }

// Rate is in samples a second.
func (f Frame) Rate() int {
	return [...]int{44100, 48000, 32000}[f.field(10, 2)] / [...]int{mpeg1: 1, mpeg2: 2, mpeg25: 4}[f.field(19, 2)]
}

// Channels is 1 or 2.
func (f Frame) Channels() int {
	if f.field(6, 2) == mono {
		return 1
	}
	return 2
}

// Intensity reports whether high bands are sent once, with a direction.
func (f Frame) Intensity() bool { return f.field(6, 2) == jointStereo && f.field(4, 1) == 1 }

// Length is the whole frame's, in bytes.
func (f Frame) Length() int {
	kilobits := [2][noBitRate]int{
		{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},
		{0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},
	}[f.Granules()-1][f.field(12, 4)]
	return f.Samples()/8*1000*kilobits/f.Rate() + f.field(9, 1)
}

// Side returns where the side information lies, which tells how the frame's sound is coded.
func (f Frame) Side() (start, length int) {
	return FrameHeader + 2*(1-f.field(16, 1)), [2][2]int{{9, 17}, {17, 32}}[f.Granules()-1][f.Channels()-1]
}

// Like reports whether two frames could be of one recording.
func (f Frame) Like(other Frame) bool {
	return f.Rate() == other.Rate() && f.Channels() == other.Channels()
}

// Run counts the frames of one recording that start in data, end to end from its first byte, and adds up their lengths.
func Run(data []byte) (frames, length int) {
	first, _ := FrameAt(data)
	for length < len(data) {
		f, ok := FrameAt(data[length:])
		if !ok || !f.Like(first) {
			break
		}
		frames, length = frames+1, length+f.Length()
	}
	return frames, length
}
