package capture

import (
	"bytes"
	"fmt"
	"io"

	"github.com/go-audio/audio"
	"github.com/go-audio/wav"
)

func isWAVName(name string) bool { return normalName(name) == "wav" }

func isWAV(head []byte) bool {
	return len(head) >= 12 && string(head[8:12]) == "WAVE"
}

func (f *File) openWAV(size int64, forcedFormat string) error {
	layout, err := inspectWAV(f.file, size)
	if err != nil {
		return err
	}
	// The decoder sees only the chunks that were vetted: it trusts the sizes
	// that metadata chunks claim.
	header := wav.NewDecoder(bytes.NewReader(layout.header))
	if err := header.FwdToPCM(); err != nil || header.PCMChunk == nil {
		return damagedWAV("its format chunk cannot be read")
	}
	width := int(header.BitDepth) / 8
	f.Info = Info{
		Format:   fmt.Sprintf("ri%d_le", header.BitDepth),
		Rate:     float64(header.SampleRate),
		Samples:  int(layout.dataBytes) / width / int(header.NumChans),
		Channels: int(header.NumChans),
	}
	if err := f.agreeWithHeader(forcedFormat); err != nil {
		return err
	}
	scale := 1 / format{width: width}.fullScale()
	f.values = func(dst []float64, first int) error {
		decoder, chunk := *header, *header.PCMChunk
		chunk.R = io.NewSectionReader(f.file, layout.dataStart+int64(first)*int64(width), int64(len(dst)*width))
		decoder.PCMChunk = &chunk
		buffer := &audio.IntBuffer{Data: make([]int, len(dst))}
		n, err := decoder.PCMBuffer(buffer)
		if err == nil && n < len(dst) {
			err = io.ErrUnexpectedEOF
		}
		if err != nil {
			return fmt.Errorf("reading samples: %w", err)
		}
		for i, v := range buffer.Data {
			dst[i] = float64(v) * scale
		}
		return nil
	}
	return nil
}

// agreeWithHeader refuses a forced format that would read a WAV's samples as something else.
func (f *File) agreeWithHeader(forced string) error {
	if forced == "" || isWAVName(forced) {
		return nil
	}
	form, err := parseFormat(forced)
	if err != nil {
		return err
	}
	if form.name[1:] != f.Format[1:] || form.complex && f.Channels != 2 {
		return fmt.Errorf("is a WAV file with %d channel(s) of %s, not %s; leave out --format", f.Channels, f.Format, form.name)
	}
	return nil
}

// WriteWAV writes x as a 16-bit mono WAV file, clipping at full scale.
func WriteWAV(w io.WriteSeeker, x []float64, rate int) error {
	const bitDepth, channels = 16, 1
	buffer := &audio.IntBuffer{Format: &audio.Format{NumChannels: channels, SampleRate: rate}, Data: make([]int, len(x))}
	for i, v := range x {
		buffer.Data[i] = int(quantise(v, 1<<(bitDepth-1)))
	}
	encoder := wav.NewEncoder(w, rate, bitDepth, channels, wavPCM)
	if err := encoder.Write(buffer); err != nil {
		return err
	}
	return encoder.Close()
}
