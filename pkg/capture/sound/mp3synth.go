package sound

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/hajimehoshi/go-mp3"

	"github.com/iqbook/iqbook/internal/base/soundfile"
)

// stereoBytes is the size of go-mp3's samples, which have two channels even if the file has one.
const stereoBytes = 4

// synthesiser turns frames into samples by go-mp3. That refuses MPEG 2.5, takes some padded
// frames of MPEG 2 for a byte shorter than they are, and makes noise of a frame whose data
// starts before the file does. So each frame's data is moved into a frame that it reads right.
type synthesiser struct {
	reservoir []byte // the latest data, in which a frame's own may start
	held      []byte // a new frame, whose end may yet take the start of the next one's data
	spare     int    // bytes at that end

	feed    bytes.Buffer
	decoder *mp3.Decoder
	samples []byte
}

// push takes a frame, or nil at the end, and returns the samples of the one before.
func (s *synthesiser) push(data []byte) ([]byte, error) {
	ready := s.held
	if data != nil {
		if err := s.repack(data); err != nil {
			return nil, err
		}
	}
	f, ok := soundfile.FrameAt(ready)
	if !ok {
		return nil, nil
	}
	s.feed.Write(ready)
	var err error
	if s.decoder == nil {
		s.decoder, err = mp3.NewDecoder(&s.feed)
		s.samples = make([]byte, stereoBytes*f.Samples())
	}
	if err == nil {
		_, err = io.ReadFull(s.decoder, s.samples)
	}
	return s.samples, err
}

func (s *synthesiser) repack(data []byte) error {
	f, _ := soundfile.FrameAt(data)
	roomy, err := roomiest(f)
	if err != nil {
		return err
	}
	at, length := f.Side()
	side := data[at:][:length]
	back, size := locate(f, side)
	s.reservoir = append(s.reservoir, data[at+length:]...)
	var own []byte
	if start := len(s.reservoir) - len(data[at+length:]) - back; start >= 0 && start+size <= len(s.reservoir) {
		own = s.reservoir[start:][:size]
	} else {
		side = make([]byte, length) // silence
	}
	backBits := 7 + f.Granules()
	s.reservoir = s.reservoir[max(0, len(s.reservoir)-1<<backBits):]

	early := min(len(own), s.spare, 1<<backBits-1)
	copy(s.held[len(s.held)-early:], own)
	next := slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(roomy)), side, own[early:])
	if s.spare = roomy.Length() - len(next); s.spare < -1 { // only the padding is lacking: a byte of the highest band
		return fmt.Errorf("%w: a very high bit rate for %d samples a second", errors.ErrUnsupported, f.Rate())
	}
	s.spare = max(0, s.spare)
	first := next[soundfile.FrameHeader:]
	binary.BigEndian.PutUint16(first, uint16(early)<<(16-backBits)|binary.BigEndian.Uint16(first)&(0xFFFF>>backBits))
	s.held = append(next, make([]byte, s.spare)...)[:roomy.Length()]
	return nil
}

// roomiest returns the header of the longest frame like f that has no CRC or padding.
func roomiest(f soundfile.Frame) (soundfile.Frame, error) {
	const (
		version, noCRC, bitRate, sampleRate, padded, emphasis = 3 << 19, 1 << 16, 15 << 12, 3 << 10, 1 << 9, 3
		mpeg2, fastest, at16000                               = 2 << 19, 14 << 12, 2 << 10
		// 11025 and 12000 samples a second are divided into the bands of 16000. The lowest rate has its own.
		lowest, lowestOfMPEG2 = 8000, 16000
	)
	switch {
	case f.Rate() == lowest:
		return 0, fmt.Errorf("%w: %d samples a second", errors.ErrUnsupported, lowest)
	case f.Intensity() && f.Granules() == 1:
		return 0, fmt.Errorf("%w: intensity stereo at a low rate", errors.ErrUnsupported)
	case f.Rate() < lowestOfMPEG2:
		f = f&^(version|sampleRate) | mpeg2 | at16000
	}
	return f&^(bitRate|padded|emphasis) | noCRC | fastest, nil
}

// locate reads from the side information how many bytes back a frame's data starts, and how many it has.
// After some fields for the whole frame, each granule of each channel starts with 12 bits that count its bits.
func locate(f soundfile.Frame, side []byte) (back, size int) {
	field := func(at, width int) int {
		return int(binary.BigEndian.Uint32(side[at/8:]) << (at % 8) >> (32 - width))
	}
	at, each := 8+f.Channels(), 63
	if f.Granules() == 2 {
		at, each = 16+2*f.Channels(), 59
	}
	for i := range f.Granules() * f.Channels() {
		size += field(at+i*each, 12)
	}
	return field(0, 7+f.Granules()), (size + 7) / 8
}
