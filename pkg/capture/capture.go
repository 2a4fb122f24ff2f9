// Package capture reads and writes recordings of signals.
//
// Samples come back as float64 or complex128 with full scale at 1, whatever
// the file holds. [Read] loads a whole file; [Open] reads one by window.
package capture

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
)

// Options gives facts that a file may not state. A zero field gives none.
type Options struct {
	// Format is an extension such as "cs16", or a SigMF datatype such as "ri16_be".
	Format string
	// Rate is in samples a second.
	Rate float64
}

// Info describes a capture.
type Info struct {
	Format   string  // a SigMF datatype; 24-bit WAV, which has none, is "ri24_le"
	Rate     float64 // samples a second, or 0 where nothing states it
	Samples  int     // of one channel
	Channels int     // an I/Q pair counts as one
	Complex  bool
}

// File is an open capture. It may be read from several goroutines at once.
type File struct {
	Info
	path string
	file *os.File
	// values fills dst with the stored numbers, starting at the first-th.
	values func(dst []float64, first int) error
}

// Open opens a WAV file, or raw samples named by their extension.
func Open(path string) (*File, error) {
	return OpenAs(path, Options{}, Options{})
}

// OpenAs is [Open] with help. What is in forced beats what the file states,
// and what is in assumed stands where the file states nothing.
func OpenAs(path string, forced, assumed Options) (*File, error) {
	f := &File{path: path}
	if err := f.open(forced, assumed); err != nil {
		if f.file != nil {
			_ = f.file.Close() // only read from
		}
		var pathErr *fs.PathError
		if errors.As(err, &pathErr) {
			err = pathErr.Err
		}
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return f, nil
}

func (f *File) open(forced, assumed Options) error {
	if err := forced.Validate(); err != nil {
		return err
	}
	stat, err := os.Stat(f.path)
	switch {
	case err != nil:
		return err
	case stat.IsDir():
		return errors.New("is a folder; name a capture inside it")
	case !stat.Mode().IsRegular():
		return errors.New("is not a regular file; save the samples to one first")
	case stat.Size() == 0:
		return errors.New("the file is empty; record or download it again")
	}
	if f.file, err = os.Open(f.path); err != nil {
		return err
	}
	head := make([]byte, min(stat.Size(), 512))
	if _, err := io.ReadFull(f.file, head); err != nil {
		return err
	}
	if err := refuseNonSamples(head); err != nil {
		return err
	}
	if isWAV(head) {
		err = f.openWAV(stat.Size(), forced.Format)
	} else {
		err = f.openRaw(stat.Size(), forced.Format, filepath.Ext(f.path), assumed.Format)
	}
	if forced.Rate != 0 {
		f.Rate = forced.Rate
	} else if f.Rate == 0 {
		f.Rate = assumed.Rate
	}
	return err
}

// Validate reports a format that is unknown or a rate that is impossible.
func (o Options) Validate() error {
	if o.Rate < 0 || math.IsNaN(o.Rate) || math.IsInf(o.Rate, 0) {
		return fmt.Errorf("a rate of %g is impossible; give a positive number of samples a second", o.Rate)
	}
	if o.Format == "" || isWAVName(o.Format) {
		return nil
	}
	_, err := parseFormat(o.Format)
	return err
}

// Close releases the file.
func (f *File) Close() error { return f.file.Close() }

// Real returns n samples from start, or as many as the file still has.
// It is an error for a capture that is complex or has several channels.
func (f *File) Real(start, n int) ([]float64, error) {
	if f.Complex {
		return nil, fmt.Errorf("%s: holds I/Q samples (%s), and real ones are needed", f.path, f.Format)
	}
	if f.Channels != 1 {
		return nil, fmt.Errorf("%s: has %d channels, and one is needed; keep the first with `sox IN.wav OUT.wav remix 1`", f.path, f.Channels)
	}
	x := make([]float64, f.clip(start, n))
	return x, f.fill(x, start, 1)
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
	if !f.Complex && f.Channels != 2 {
		return 0, fmt.Errorf("%s: holds real samples (%s), and I/Q ones are needed", f.path, f.Format)
	}
	dst = dst[:f.clip(start, len(dst))]
	pairs := make([]float64, 2*min(len(dst), blockValues/2))
	for done := 0; done < len(dst); {
		n := min(len(dst)-done, len(pairs)/2)
		if err := f.fill(pairs[:2*n], start+done, 2); err != nil {
			return done, err
		}
		for i := range n {
			dst[done+i] = complex(pairs[2*i], pairs[2*i+1])
		}
		done += n
	}
	return len(dst), nil
}

// blockValues is how many stored numbers are decoded at a time.
const blockValues = 1 << 14

// fill decodes the numbers from sample start on, each sample being perSample of them.
func (f *File) fill(dst []float64, start, perSample int) error {
	for done := 0; done < len(dst); done += blockValues {
		block := dst[done:min(done+blockValues, len(dst))]
		if err := f.values(block, start*perSample+done); err != nil {
			return fmt.Errorf("%s: %w", f.path, err)
		}
		for i, v := range block {
			if v-v != 0 {
				return fmt.Errorf("%s: sample %d is %v, so the file is damaged or is not %s; name its format with --format",
					f.path, start+(done+i)/perSample, v, f.Format)
			}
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

// Recording is a whole capture in memory.
type Recording struct {
	Info
	Real []float64    // the samples of a capture with one real channel
	IQ   []complex128 // those of a complex capture, or of two real channels
}

// Read loads the whole of a file that [Open] accepts.
func Read(path string) (*Recording, error) {
	f, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	r := &Recording{Info: f.Info}
	if f.Complex || f.Channels == 2 {
		r.IQ, err = f.IQ(0, f.Samples)
	} else {
		r.Real, err = f.Real(0, f.Samples)
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}
