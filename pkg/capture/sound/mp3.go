package sound

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/iqbook/iqbook/internal/base/datatype"
	"github.com/iqbook/iqbook/internal/base/soundfile"
)

// The samples that come before the sound, from the filters of any decoder, and of LAME's encoder.
const decoderDelay, usualDelay = 529, 576

// mp3Decoder finds the frames, and trims what the codec adds at either end.
type mp3Decoder struct {
	*soundfile.Sound
	in     *bufio.Reader
	first  soundfile.Frame
	synth  synthesiser
	end    error
	lost   int // bytes that are neither frames nor tags
	inStep bool

	// In samples: how many have been decoded, and where the delay ends and the padding lies.
	done, start, padFrom, padTo int64
}

func openMP3(in *bufio.Reader) (*soundfile.Sound, error) {
	head, _ := in.Peek(soundfile.FrameHeader)
	first, ok := soundfile.FrameAt(head)
	if !ok {
		return nil, io.ErrUnexpectedEOF
	}
	data, err := in.Peek(first.Length())
	if err != nil {
		return nil, err
	}
	s := &soundfile.Sound{Stored: datatype.Type{Kind: datatype.Signed, Width: 2}, Rate: first.Rate(), Channels: first.Channels()}
	d := &mp3Decoder{Sound: s, in: in, first: first, inStep: true}
	s.Next = d.next
	if d.readSummary(data) {
		_, err = in.Discard(len(data))
	}
	if d.start == 0 {
		d.start = usualDelay + decoderDelay
		s.Details = append(s.Details, fmt.Sprintf("it does not state its encoder's delay, so the usual %d samples are left off its start, and it may end in padding", d.start))
	}
	if d.padTo > 0 {
		s.Promised = max(0, d.padFrom-d.start)
	}
	return s, err
}

// readSummary reports whether the first frame holds a summary in place of sound. After the side information:
//
//	"Xing" or "Info"  flags  the fields that they name  21 bytes, the encoder's name first  12 bits of delay  12 of padding
func (d *mp3Decoder) readSummary(data []byte) bool {
	const fraunhoferAt, room = 36, 256
	_, side := d.first.Side()
	data = slices.Concat(data, make([]byte, room))
	tag := data[soundfile.FrameHeader+side:]
	if name := string(tag[:4]); name != "Xing" && name != "Info" {
		return string(data[fraunhoferAt:][:4]) == "VBRI"
	}
	flags, fields := tag[7], tag[8:]
	if flags&1 != 0 {
		d.padTo = int64(binary.BigEndian.Uint32(fields)) * int64(d.first.Samples())
		d.padFrom = d.padTo
	}
	for bit, length := range []int{4, 4, 100, 4} { // frames, bytes, an index, quality
		fields = fields[length*int(flags>>bit&1):]
	}
	if fields[0] == 'L' { // LAME, or ffmpeg's Lavc and Lavf
		gaps := int64(binary.BigEndian.Uint32(fields[20:]))
		d.start = gaps>>12&0xFFF + decoderDelay
		d.padFrom -= max(0, gaps&0xFFF-decoderDelay)
	}
	return true
}

func (d *mp3Decoder) next(dst []byte) ([]byte, error) {
	if d.end != nil {
		if d.lost > 0 {
			d.Warnings = append(d.Warnings, fmt.Sprintf("it is damaged: %d bytes are not MP3 and are left out, so any sound after them comes early", d.lost))
		}
		return nil, d.end
	}
	var data []byte
	data, d.end = d.nextFrame()
	stereo, err := d.synth.push(data)
	for sample := range slices.Chunk(stereo, stereoBytes) {
		if d.done >= d.start && (d.done < d.padFrom || d.done >= d.padTo) {
			dst = append(dst, sample[:d.Stored.Width*d.Channels]...)
		}
		d.done++
	}
	return dst, err
}

// nextFrame passes over tags and damage. What it returns is good until the next read.
func (d *mp3Decoder) nextFrame() ([]byte, error) {
	const ahead, enough = 3000, 3 // bytes, which hold so many headers; and the frames that show the way back in step
	for inTag := false; ; d.inStep = false {
		head, err := d.in.Peek(ahead)
		if len(head) == 0 || err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		f, ok := soundfile.FrameAt(head)
		frames := 0
		if ok && (!d.inStep || !f.Like(d.first)) {
			frames, _ = soundfile.Run(head)
		}
		switch {
		case ok && f.Like(d.first) && (d.inStep || frames >= enough):
			if len(head) < f.Length() {
				return nil, io.ErrUnexpectedEOF
			}
			d.inStep = true
			_, err = d.in.Discard(f.Length())
			return head[:f.Length()], err
		case frames >= enough:
			d.Warnings = append(d.Warnings, "its rate or its channels change, and it is read only so far; convert the whole with `ffmpeg -i IN.mp3 OUT.wav`")
			return nil, io.EOF
		}
		d.synth.reservoir = nil
		inTag = inTag || slices.ContainsFunc([]string{"ID3", "TAG", "APETAGEX", "LYRICS"}, func(tag string) bool { return bytes.HasPrefix(head, []byte(tag)) })
		if !inTag {
			d.lost++
		}
		if _, err := d.in.Discard(max(1, soundfile.ID3Length(head))); err != nil {
			return nil, err
		}
	}
}
