package capture

import (
	"cmp"
	"fmt"
	"io"
	"sync/atomic"

	"github.com/iqbook/iqbook/internal/base/vec"
)

// File is an open capture. It may be read from several goroutines at once.
// NaNs and infinities are read as 0, with a warning.
type File struct {
	Info
	*opened
	loud    bool // warnings are printed
	damaged atomic.Bool
	edit    *func(numbers []float64) // or nil; a pointer, since a File is comparable
}

const damageWarning = "it has values that are NaN or infinite, which are read as 0"

// Report tells how each fact was learnt, and warns of what has been met so far.
func (f *File) Report() Report {
	r := f.snapshot()
	if f.damaged.Load() {
		r.warn(damageWarning)
	}
	return r
}

// Through returns a view of f in which edit may change the numbers as they are read, such as
// to blank spikes. It gets them a block at a time, perhaps from several goroutines. Closing either closes both.
func (f *File) Through(edit func(numbers []float64)) *File {
	view := &File{Info: f.Info, opened: f.opened, loud: f.loud, edit: f.edit}
	if edit != nil {
		view.edit = new(func(numbers []float64) {
			if f.edit != nil {
				(*f.edit)(numbers)
			}
			edit(numbers)
		})
	}
	return view
}

// Close releases the file.
func (f *File) Close() error { return f.source.Close() }

// Real returns n samples from start, or as many as the file still has.
// It is an error for a capture that is complex or has channels that differ.
func (f *File) Real(start, n int) ([]float64, error) {
	if f.Complex {
		return nil, f.named(fmt.Errorf("holds I/Q samples (%s), and real ones are needed; if they are real, use --format real", f.Format))
	}
	if f.Channels != 1 && !f.twins {
		return nil, f.severalChannels()
	}
	x := make([]float64, f.clip(start, n))
	return x, f.blocks(start, len(x), nil, func(done int, values []float64) { f.firstReal(x[done:], values) })
}

// IQ returns n complex samples from start, or as many as the file still has.
// Two real channels are taken as I and Q; any other real capture is an error.
func (f *File) IQ(start, n int) ([]complex128, error) {
	x := make([]complex128, f.clip(start, n))
	_, err := f.ReadIQ(x, start)
	return x, err
}

// ReadIQ is [File.IQ] into a buffer. It returns how many samples it stored,
// which is less than len(dst) only at the end of the file.
func (f *File) ReadIQ(dst []complex128, start int) (int, error) {
	switch {
	case f.codec.numbers == 2:
	case f.Complex:
		return 0, f.severalChannels()
	default:
		return 0, f.named(fmt.Errorf("holds real samples (%s), and I/Q ones are needed; if they are I/Q, use --format iq", f.Format))
	}
	dst = dst[:f.clip(start, len(dst))]
	if err := f.blocks(start, len(dst), vec.Floats(dst), nil); err != nil {
		return 0, err
	}
	return len(dst), nil
}

func (f *File) severalChannels() error {
	return f.named(fmt.Errorf("has %d channels, and one is needed; choose it with --channel, such as --channel 1", f.Channels))
}

// firstReal copies the first number of each frame.
func (f *File) firstReal(dst, values []float64) {
	step := f.codec.numbers
	for i := range len(values) / step {
		dst[i] = values[i*step]
	}
}

// firstIQ copies the first two numbers of each frame.
func (f *File) firstIQ(dst []complex128, values []float64) {
	step := f.codec.numbers
	for i := range len(values) / step {
		dst[i] = complex(values[i*step], values[i*step+1])
	}
}

// blocks decodes n frames from start, straight into whole if that is given.
// Otherwise it passes them to use a block at a time, with how many came before.
func (f *File) blocks(start, n int, whole []float64, use func(done int, values []float64)) error {
	room := scratches.Get().(*scratch)
	defer scratches.Put(room)
	for done := 0; done < n; done += f.codec.blockFrames() {
		frames := min(n-done, f.codec.blockFrames())
		data, values := room.data[:frames*f.codec.frameBytes], room.values[:frames*f.codec.numbers]
		if whole != nil {
			values = whole[done*f.codec.numbers:][:len(values)]
		}
		if got, err := f.layout.samples.ReadAt(data, int64(start+done)*int64(f.codec.frameBytes)); got < len(data) {
			return f.named(fmt.Errorf("reading samples: %w", cmp.Or(err, io.ErrUnexpectedEOF)))
		}
		if f.codec.frames(values, data) > 0 && !f.damaged.Swap(true) && f.loud {
			f.printWarning(damageWarning)
		}
		if f.edit != nil {
			(*f.edit)(values)
		}
		if whole == nil {
			use(done, values)
		}
	}
	return nil
}

// clip returns how many of n samples from start the file has.
func (f *File) clip(start, n int) int {
	if start < 0 || n < 0 {
		panic(fmt.Sprintf("capture: a window of %d samples from %d: neither may be negative", n, start))
	}
	return max(0, min(n, f.Samples-start))
}
