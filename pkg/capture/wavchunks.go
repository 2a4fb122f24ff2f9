package capture

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"github.com/iqbook/iqbook/internal/base/wavfile"
)

// Limits on the walk through a file, far above real use.
const (
	maxWAVChunks = 10_000_000 // KiwiSDR writes a million in 15 hours
	maxWAVRuns   = 100_000
	maxWAVBody   = 16384 // bytes read of any chunk but data
)

// Bytes before the first chunk, and before the body of each.
const firstWAVChunk, wavChunkHead = 12, 8

// wavWalk is a pass through the chunks of a WAV file.
type wavWalk struct {
	layout
	file    *io.SectionReader
	order   binary.ByteOrder
	bodies  map[string][]byte // the start of the first chunk of each kind that we use
	hasData bool
}

type wavChunk struct {
	id          string
	start, size int64 // of its body, as claimed
}

// walkWAV finds where the samples lie. It ignores the length of the whole,
// which recorders often leave wrong.
func walkWAV(file *io.SectionReader) (*wavWalk, error) {
	w := &wavWalk{file: file, order: binary.LittleEndian, bodies: map[string][]byte{}}
	w.container, w.samples = "WAV", &extents{file: file}
	var magic [4]byte
	if _, err := file.ReadAt(magic[:], 0); err != nil {
		return nil, err
	}
	if string(magic[:]) == "RIFX" {
		w.order = binary.BigEndian
	} else if string(magic[:]) != "RIFF" {
		w.container = "RF64 WAV"
	}
	at := int64(firstWAVChunk)
	for count := 0; ; count++ {
		if count > maxWAVChunks || len(w.samples.runs) > maxWAVRuns {
			return nil, damagedWAV("it has more chunks than any recorder writes")
		}
		chunk, ok := w.chunkAt(at)
		if !ok || w.hasData && chunk.id != "data" && !w.fits(chunk) {
			break
		}
		if chunk.id == "data" {
			chunk.size = w.addData(chunk)
		} else if err := w.keepBody(chunk); err != nil {
			return nil, err
		}
		at = w.after(chunk)
	}
	if !w.hasData {
		return nil, fmt.Errorf("the WAV file %w: it has no data chunk; record or download it again", errCutShort)
	}
	if w.bodies["fmt "] == nil {
		return nil, fmt.Errorf("the WAV file %w: it has no format chunk; record or download it again", errCutShort)
	}
	// A tag or some padding is no cause for alarm.
	if stray := file.Size() - at; stray > 512 {
		w.warnings = append(w.warnings, fmt.Sprintf("%d bytes after the length that its header gives are not read; if they are samples, mend it with `sox --ignore-length IN.wav OUT.wav`", stray))
	}
	return w, nil
}

// chunkAt reports false if what is there is not the header of a chunk.
func (w *wavWalk) chunkAt(at int64) (wavChunk, bool) {
	var head [wavChunkHead]byte
	if n, _ := w.file.ReadAt(head[:], at); n < len(head) || bytes.ContainsFunc(head[:4], func(r rune) bool { return r < ' ' || r > '~' }) {
		return wavChunk{}, false
	}
	return wavChunk{id: string(head[:4]), start: at + wavChunkHead, size: int64(w.order.Uint32(head[4:]))}, true
}

func (w *wavWalk) fits(c wavChunk) bool { return c.size <= w.file.Size()-c.start }

// endsWell reports whether the file ends with c, or goes on to another chunk.
func (w *wavWalk) endsWell(c wavChunk) bool {
	next, ok := w.chunkAt(w.after(c))
	return w.fits(c) && (w.after(c) >= w.file.Size() || ok && w.fits(next))
}

// after returns where the next chunk starts. An odd chunk should be padded, but is not always.
func (w *wavWalk) after(c wavChunk) int64 {
	end := c.start + c.size
	if c.size%2 == 1 {
		if next, ok := w.chunkAt(end); !ok || !w.fits(next) && next.id != "data" {
			end++
		}
	}
	return end
}

func (w *wavWalk) keepBody(c wavChunk) error {
	switch c.id {
	case "fmt ", "ds64", "auxi", "kiwi", "LIST":
	default:
		return nil
	}
	if kept, seen := w.bodies[c.id]; seen {
		if _, isNote := wavfile.FindNote(kept); c.id != "LIST" || isNote {
			return nil
		}
	}
	body := make([]byte, min(c.size, maxWAVBody, w.file.Size()-c.start))
	if n, err := w.file.ReadAt(body, c.start); n < len(body) {
		return err
	}
	w.bodies[c.id] = body
	return nil
}

// addData records a data chunk, and returns how many of its bytes are there.
func (w *wavWalk) addData(c wavChunk) int64 {
	present, first := w.file.Size()-c.start, !w.hasData
	w.hasData = true
	// Recorders leave 0 until they finish, and a pipe gets about 2 or 4 GiB.
	standIn := c.size == 0 || c.size >= 0xFFFF0000 || c.size >= 0x7FFF0000 && c.size <= 0x80000000
	wide := w.bodies["ds64"]
	if len(wide) >= 16 && c.size == math.MaxUint32 {
		size := w.order.Uint64(wide[8:])
		c.size, standIn = int64(min(size, math.MaxInt64/2)), size == 0 || size == math.MaxUint32 || size >= math.MaxInt64
	}
	overflowed := wide == nil && present-c.size >= 1<<32
	if first && (standIn || overflowed) && !w.endsWell(c) {
		w.warnings = append(w.warnings, fmt.Sprintf("its header gives a data length of %#x, as a stopped recorder or a pipe leaves it, so it may be truncated; all that follows is read as samples", c.size))
		c.size = present
	} else {
		w.claimed += c.size
	}
	w.runsOn = first && c.size >= present
	w.samples.add(c.start, min(c.size, present))
	return min(c.size, present)
}
