package chain

import (
	"errors"
	"fmt"
	"slices"

	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol"
)

// Samples are a capture, or what was made of it. They may be worked out only as
// they are read, so they need not fit in memory.
type Samples struct {
	protocol.Source
	Rate float64 // samples a second; 0 if it is not known
	Real bool    // Q holds nothing

	Scale  float64 // how many samples of the capture one of these lasts
	Centre float64 // where in the capture they come from, in its cycles per sample
	// Detector is "AM" or "FM" if these are a detector's audio, and otherwise empty.
	Detector string

	held []complex128
}

// FromSamples returns a capture that is in memory. I/Q with nothing in Q is real.
func FromSamples[T dsp.Sample](x []T, rate float64) Data {
	iq, ok := any(x).([]complex128)
	if !ok {
		iq = dsp.Complex(any(x).([]float64))
	}
	isReal := !slices.ContainsFunc(iq, func(v complex128) bool { return imag(v) != 0 })
	return Data{Kind: KindSamples, Samples: Samples{Rate: rate, Real: isReal, Scale: 1}.Holding(iq)}
}

// FromSource returns a capture that is read only as it is needed. Of a real one, only I is read.
func FromSource(x protocol.Source, rate float64, isReal bool) Data {
	if read := x.Read; isReal {
		x.Read = func(dst []complex128, start int) (int, error) {
			n, err := read(dst, start)
			for i, v := range dst[:n] {
				dst[i] = complex(real(v), 0)
			}
			return n, err
		}
	}
	return Data{Kind: KindSamples, Samples: Samples{Source: x, Rate: rate, Real: isReal, Scale: 1}}
}

// FromFile is [FromSource] for length samples of a file, from start. Of stereo sound it takes the first channel.
func FromFile(f *capture.File, start, length int) Data {
	read := f.ReadIQ
	if _, err := f.Real(0, 0); err == nil && !f.Complex {
		read = func(dst []complex128, at int) (int, error) {
			x, err := f.Real(at, len(dst))
			return copy(dst, dsp.Complex(x)), err
		}
	}
	start = max(0, min(start, f.Samples))
	length = max(0, min(length, f.Samples-start))
	return FromSource(protocol.Source{Len: length, Read: func(dst []complex128, at int) (int, error) {
		return read(upTo(dst, length-at), start+at)
	}}, f.Rate, !f.Complex)
}

// Holding returns s with x for its samples.
func (s Samples) Holding(x []complex128) Samples {
	s.Source, s.held = protocol.InMemory(x), x
	return s
}

// mostHeld is how many samples may be read into memory at once: a gigabyte of them.
const mostHeld = 1 << 26

// All is Part for every sample.
func (s Samples) All() ([]complex128, error) { return s.Part(0, s.Len) }

// Part returns count samples from start, or as many of those as there are. The caller must not change them.
func (s Samples) Part(start, count int) ([]complex128, error) {
	start = max(0, min(start, s.Len))
	count = max(0, min(count, s.Len-start))
	switch {
	case s.held != nil && len(s.held) == s.Len:
		return s.held[start:][:count:count], nil
	case s.Read == nil:
		return nil, errors.New("there are no samples; start with chain.FromSamples or chain.FromSource")
	case count > mostHeld:
		return nil, fmt.Errorf("%d samples are too many to hold in memory; take a part of at most %d", count, mostHeld)
	}
	x := make([]complex128, count)
	n, err := s.Read(x, start)
	return x[:n], err
}
