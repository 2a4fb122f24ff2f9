package capture

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/go-audio/audio"
	"github.com/go-audio/wav"

	"github.com/iqbook/iqbook/internal/base/datatype"
	"github.com/iqbook/iqbook/internal/base/wavfile"
)

func isWAV(head []byte) bool {
	return len(head) >= 12 && string(head[8:12]) == "WAVE" && slices.Contains([]string{"RIFF", "RIFX", "RF64", "BW64"}, string(head[:4]))
}

func readWAV(file *io.SectionReader) (layout, error) {
	w, err := walkWAV(file)
	if err != nil {
		return layout{}, err
	}
	l := w.layout
	if err := l.readWAVFormat(w.bodies["fmt "], w.order); err != nil {
		return layout{}, err
	}
	l.pairing, l.decode = likelyStereo, w.libraryDecoder(l.stored)
	auxiliary, fromRadio := w.bodies["auxi"]
	if _, fromKiwi := w.bodies["kiwi"]; fromRadio || fromKiwi {
		l.pairing = byRadio
	}
	l.readAuxiliary(auxiliary, w.order)
	if l.check = checkFloats; l.stored.Width == 1 { // some writers leave their bytes signed
		l.check = checkAll
	}
	// An editor may have kept our note while it changed the sound.
	if note, ok := wavfile.FindNote(w.bodies["LIST"]); ok && note.FrameNumbers() == l.channels && wavfile.HeaderRate(note.Rate) == l.rate {
		l.pairing, l.rate, l.center = asStated, note.Rate, note.Center
		l.centerWraps = false
		l.stored.Complex, l.channels = note.Complex, note.Channels
	}
	return l, nil
}

// readAuxiliary takes the tuning from an auxi chunk. SDR#, HDSDR and SDRuno give it
// after two times of 16 bytes. SDR Console gives XML, usually in UTF-16.
func (l *layout) readAuxiliary(body []byte, order binary.ByteOrder) {
	const tuningAt = 32
	center := 0.0
	if text := asciiOf(body); strings.HasPrefix(text, "<") {
		_, value, _ := strings.Cut(text, "RadioCenterFreq=")
		value = strings.TrimLeft(value, `"'`)
		center, _ = wholeHertz([]string{value[:max(0, strings.IndexAny(value, `"'`))]}) // then the name may give it
	} else if len(body) >= tuningAt+4 {
		center, l.centerWraps = float64(order.Uint32(body[tuningAt:])), true
	}
	if center != 0 {
		l.center = &center
	}
}

// readWAVFormat reads the body of a format chunk.
func (l *layout) readWAVFormat(body []byte, order binary.ByteOrder) error {
	field := func(at int) int { return int(order.Uint16(body[at:])) }
	if len(body) < 16 || field(0) == wavfile.TagExtensible && len(body) < 28 {
		return damagedWAV("its format chunk is missing or too short")
	}
	tag, channels, frameBytes, bits := field(0), field(2), field(12), field(14)
	if tag == wavfile.TagExtensible {
		tag = int(order.Uint32(body[24:]))
		if tag&0xFFFF == 0 {
			tag >>= 16 // sox's RIFX swaps the tag as two bytes
		}
		if valid := field(18); valid > 0 && valid < bits {
			bits = valid
		}
	}
	kind, known := map[int]datatype.Kind{wavfile.TagPCM: datatype.Signed, wavfile.TagFloat: datatype.Float, wavfile.TagALaw: datatype.ALaw, wavfile.TagMuLaw: datatype.MuLaw}[tag]
	if !known {
		return fmt.Errorf("compressed WAV (format tag %#04x) is not supported; unpack it with `sox IN.wav -b 16 -e signed OUT.wav`", tag)
	}
	if channels == 0 || channels > maxChannels {
		return damagedWAV(fmt.Sprintf("it claims %d channels, where 1 to %d are possible", channels, maxChannels))
	}
	width := frameBytes / channels
	possible := width >= 1 && width <= 8 && bits >= 1 && bits <= 8*width && width*channels == frameBytes
	switch kind {
	case datatype.Signed:
		// Only the extensible header may leave whole bytes unused, bar 24 bits in 32.
		possible = possible && (bits > 8*(width-1) || field(0) == wavfile.TagExtensible || bits == 24 && width == 4)
		if l.bits = bits; width == 1 {
			kind = datatype.Unsigned
		}
	case datatype.Float:
		possible = possible && (width == 4 || width == 8) && field(14) == 8*width
	default:
		possible = possible && width == 1
	}
	if !possible {
		return damagedWAV(fmt.Sprintf("%d channel(s) of %d bits do not make its frames of %d bytes", channels, bits, frameBytes))
	}
	l.stored = datatype.Type{Kind: kind, Width: width, Big: order == binary.BigEndian && width > 1}
	l.channels, l.rate = channels, float64(order.Uint32(body[4:]))
	return nil
}

// libraryDecoder has go-audio/wav open the file and decode its samples, if they
// are what it reads right: plain PCM of 16, 24 or 32 bits. Otherwise it is nil.
//
// The library allocates whatever a chunk claims to hold, so it is taken straight
// from a format chunk of ordinary size, which must come first, to the data.
func (w *wavWalk) libraryDecoder(t datatype.Type) decodeFunc {
	first, _ := w.chunkAt(firstWAVChunk)
	if t.Kind != datatype.Signed || t.Width > 4 || first.id != "fmt " || first.size > maxWAVBody || w.samples.size == 0 {
		return nil
	}
	opened := wav.NewDecoder(io.NewSectionReader(w.file, 0, w.file.Size()))
	if opened.ReadInfo(); opened.Err() != nil || int(opened.BitDepth) != 8*t.Width {
		return nil // RIFX, RF64, or bits that do not fill their bytes
	}
	if _, err := opened.Seek(w.samples.runs[0].start-wavChunkHead, io.SeekStart); err != nil || opened.FwdToPCM() != nil {
		return nil
	}
	scale := 1 / t.FullScale()
	return func(dst []float64, data []byte) int {
		// Each block has a copy, so that windows can be read in any order, and at once.
		decoder, chunk := *opened, *opened.PCMChunk
		chunk.R, decoder.PCMChunk = bytes.NewReader(data), &chunk
		buffer := &audio.IntBuffer{Data: make([]int, len(dst))}
		if _, err := decoder.PCMBuffer(buffer); err != nil {
			panic(err) // it reads from memory
		}
		for i, v := range buffer.Data {
			dst[i] = float64(v) * scale
		}
		return 0
	}
}

func damagedWAV(why string) error {
	return fmt.Errorf("the WAV file is damaged: %s; record or download it again", why)
}
