package capture

import (
	"fmt"
	"math"

	"github.com/iqbook/iqbook/internal/base/datatype"
	"github.com/iqbook/iqbook/internal/base/plain"
)

// survey measures the levels of a capture as it goes by.
type survey struct {
	codec  codec
	step   float64 // between stored values; for floats, that of the int16 they may have come from
	rail   float64 // the largest size that can be stored with either sign
	lanes  []lane  // one for each number of a frame
	frames int
	peak   float64
	atRail int
	flat   bool // a lane has stayed on a rail
}

type lane struct {
	sum, squares float64
	onRail       int // for how many frames, up to now
}

func newSurvey(c codec) *survey {
	s := &survey{codec: c, lanes: make([]lane, c.numbers), step: math.Ldexp(2, -c.bits)}
	s.rail = 1 - s.step
	switch c.stored.Kind {
	case datatype.Float:
		s.step, s.rail = 0, 1-0x1p-15
	case datatype.ALaw, datatype.MuLaw:
		s.step, s.rail = 0x1p-12, 0.98
	}
	return s
}

func (s *survey) add(values []float64) {
	const flatTop = 4 // frames
	peak, rail, stride := s.peak, s.rail, len(s.lanes)
	for k, l := range s.lanes {
		for i := k; i < len(values); i += stride {
			v := values[i]
			l.sum += v
			l.squares += v * v
			size := math.Abs(v)
			if size > peak {
				peak = size
			}
			if size < rail {
				l.onRail = 0
				continue
			}
			s.atRail++
			l.onRail++
			s.flat = s.flat || l.onRail >= flatTop
		}
		s.lanes[k] = l
	}
	s.peak = peak
	s.frames += len(values) / stride
}

// describe adds what was found to r.
func (s *survey) describe(r *Report) {
	if s.frames == 0 {
		return
	}
	values := s.frames * len(s.lanes)
	switch {
	case s.peak == 0:
		r.warn("every sample is 0")
		return
	case s.peak > 1:
		r.warn("values reach %.4g, beyond the full scale of 1; they are read as they are, but would clip in an integer format", plain.Number(s.peak))
	case s.flat || s.atRail >= 8 && s.atRail*10_000 >= values:
		r.warn("it may be clipped: %d values (%.2g%%) are at full scale; if it came from a radio, record it with less gain", s.atRail, plain.Number(100*float64(s.atRail)/float64(values)))
	}
	power, offset, worst := 0.0, 0.0, 0
	for k, l := range s.lanes {
		mean, meanSquare := l.sum/float64(s.frames), l.squares/float64(s.frames)
		power += meanSquare / float64(len(s.lanes))
		// Noise leaves some mean by chance, and rounding up to a step.
		least := max(s.step, math.Sqrt(meanSquare)*max(0.05, 5/math.Sqrt(float64(s.frames))))
		if math.Abs(mean) > max(least, math.Abs(offset)) {
			offset, worst = mean, k
		}
	}
	if offset != 0 {
		r.warn("it has a DC offset: the mean of %s is %.3g, which shows as a spike at 0 Hz; subtract it unless it is the signal", s.laneName(worst), plain.Number(offset))
	}
	r.Details = append(r.Details, fmt.Sprintf("peak %.4g and RMS %.4g, where full scale is 1", plain.Number(s.peak), plain.Number(math.Sqrt(power))))
}

func (s *survey) laneName(k int) string {
	switch {
	case s.codec.stored.Complex:
		return "IQ"[k%2:][:1]
	case len(s.lanes) > 1:
		return fmt.Sprintf("channel %d", k+1)
	}
	return "the samples"
}
