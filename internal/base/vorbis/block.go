package vorbis

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/iqbook/iqbook/internal/base/fft"
)

// channel is one channel's part in the block that is being decoded.
type channel struct {
	curve           curve
	heard, coded    bool // it has a floor; it has a residue
	spectrum, block []float64
	tail            []float64 // the second half of the block before
}

// decode appends the frames from the middle of the last block to the middle of this one.
func (r *Reader) decode(frames []float32, data []byte) []float32 {
	p := &packet{data: data}
	p.require(!p.flag())
	m, t := r.modes[p.index(widthOf(len(r.modes)-1), len(r.modes))], r.short
	if m.long {
		t = r.long
		p.read(2) // the neighbours' sizes, which they tell themselves
	}
	if p.spent {
		return frames // not sound, and to be ignored
	}
	r.readSpectra(p, m.mapping, t.size/2)
	before := len(r.channels[0].tail)
	if before > 0 {
		frames = append(frames, make([]float32, (before+t.size/2)/2*r.Channels)...)
	}
	slope := r.short.slope
	if m.long && before == t.size/2 {
		slope = t.slope
	}
	for k, c := range r.channels {
		block := c.block[:t.size]
		t.inverse(block, c.spectrum)
		if before > 0 {
			overlap(frames[len(frames)-(before+t.size/2)/2*r.Channels+k:], r.Channels, c.tail, block[:t.size/2], slope)
		}
		c.tail = append(c.tail[:0], block[t.size/2:]...)
	}
	return frames
}

func (r *Reader) readSpectra(p *packet, m *mapping, bins int) {
	for k, c := range r.channels {
		c.spectrum = c.spectrum[:bins]
		clear(c.spectrum)
		c.heard = m.submaps[m.submapOf[k]].floor.decode(p, &c.curve)
		c.coded = c.heard
	}
	for _, couple := range m.couples {
		a, b := r.channels[couple[0]], r.channels[couple[1]]
		either := a.coded || b.coded
		a.coded, b.coded = either, either
	}
	for i, s := range m.submaps {
		var members []*channel
		for k, c := range r.channels {
			if m.submapOf[k] == i {
				members = append(members, c)
			}
		}
		s.residue.decode(p, members)
	}
	for _, couple := range slices.Backward(m.couples) {
		uncouple(r.channels[couple[0]].spectrum, r.channels[couple[1]].spectrum)
	}
	for k, c := range r.channels {
		if c.heard {
			m.submaps[m.submapOf[k]].floor.shape(c.spectrum, &c.curve)
		} else {
			clear(c.spectrum)
		}
	}
}

// uncouple recovers two channels from the larger of each pair of values, and their difference.
func uncouple(magnitudes, angles []float64) {
	for i, larger := range magnitudes {
		other := larger + math.Abs(angles[i])
		if larger > 0 {
			other = larger - math.Abs(angles[i])
		}
		if angles[i] > 0 {
			angles[i] = other
		} else {
			magnitudes[i], angles[i] = other, larger
		}
	}
}

// overlap fades from the middle of tail to the middle of head, and stores every stride'th number of dst.
func overlap(dst []float32, stride int, tail, head, slope []float64) {
	alone, skipped := (len(tail)-len(slope))/2, (len(head)-len(slope))/2
	for i, v := range tail[:alone] {
		dst[i*stride] = float32(v)
	}
	for i, v := range head[skipped:] {
		if i < len(slope) {
			v = v*slope[i] + tail[alone+i]*slope[len(slope)-1-i]
		}
		dst[(alone+i)*stride] = float32(v)
	}
}

// transform is the inverse MDCT for one size of block.
type transform struct {
	size           int
	slope          []float64 // the rising half of the window
	twiddles, work []complex128
	cosines        []float64
}

func newTransform(size int) *transform {
	bins := size / 2
	t := &transform{size: size, slope: make([]float64, bins), cosines: make([]float64, bins), twiddles: make([]complex128, bins/2), work: make([]complex128, bins/2)}
	for i := range t.slope {
		s := math.Sin((float64(i) + 0.5) / float64(bins) * math.Pi / 2)
		t.slope[i] = math.Sin(math.Pi / 2 * s * s)
	}
	for i := range t.twiddles {
		t.twiddles[i] = cmplx.Rect(1, -math.Pi*(float64(i)+0.125)/float64(bins))
	}
	return t
}

// inverse sets block[i] to the sum of spectrum[k]·cos(2π/size·(i+½+size/4)·(k+½)).
// That is a DCT-IV, which takes an FFT of half its length, unfolded by its symmetries.
func (t *transform) inverse(block, spectrum []float64) {
	bins := len(spectrum)
	for i, twiddle := range t.twiddles {
		t.work[i] = complex(spectrum[2*i], spectrum[bins-1-2*i]) * twiddle
	}
	fft.Transform(t.work)
	for i, twiddle := range t.twiddles {
		v := t.work[i] * twiddle
		t.cosines[2*i], t.cosines[bins-1-2*i] = real(v), -imag(v)
	}
	half := bins / 2
	for i := range half {
		block[i], block[bins-1-i] = t.cosines[half+i], -t.cosines[half+i]
		block[3*half+i], block[3*half-1-i] = -t.cosines[i], -t.cosines[i]
	}
}
