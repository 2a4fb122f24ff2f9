package lesson

import (
	"context"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/vec"
	"github.com/iqbook/iqbook/pkg/capture"
)

const (
	surveyBlock = 1 << 14 // samples read at a time

	// A spike is one of at most mostSpikes numbers that are spikeRatio times the size of all the rest.
	// The peaks of noise differ by less, and a pulse that carries anything lasts longer.
	mostSpikes, spikeRatio = 8, 4
	fewestToCompare        = 8 * mostSpikes // samples

	// Receivers raise samples to powers of up to eight. Those neither overflow nor vanish if the
	// peak is within widestLevel of 1, and no number but 0 is more than deepest times under the peak.
	widestLevel, deepest = 1e12, 1e20

	// A dropout is at least shortestDropout equal samples, which noise does not give. More than
	// mostDropouts are the way that the signal is keyed, and so are they if one in steadyShare of the other samples repeats.
	shortestDropout, mostDropouts, steadyShare = 16, 3, 4
)

// survey is what one pass over a capture shows of its faults.
type survey struct {
	largest []number // the mostSpikes+1 largest, in falling order
	least   float64  // the smallest size but 0

	flats           []Span // the first runs of equal samples, but for those at the ends
	lively, repeats int    // samples outside such runs, and how many of them equal the one before
}

// number is the size of a real sample, or of an I or a Q, and the sample's place.
type number struct {
	size float64
	at   int
}

// surveyOf reads all of f. What cannot be read is left for the receiver to report.
func surveyOf(ctx context.Context, f *capture.File) *survey {
	s := &survey{largest: make([]number, mostSpikes+1), least: math.Inf(1)}
	block := make([]complex128, surveyBlock)
	var last complex128
	runStart := 0
	for start := 0; start < f.Samples && ctx.Err() == nil; start += surveyBlock {
		n, err := f.ReadIQ(block, start)
		if err != nil {
			wave, err := f.Real(start, surveyBlock)
			if err != nil {
				break
			}
			for i, v := range wave {
				block[i] = complex(v, 0)
			}
			n = len(wave)
		}
		s.measure(vec.Floats(block[:n]), start)
		for i, v := range block[:n] {
			if v == last {
				continue
			}
			if length := start + i - runStart; length < shortestDropout {
				s.lively, s.repeats = s.lively+length, s.repeats+length-1
			} else if runStart > 0 && len(s.flats) <= mostDropouts {
				s.flats = append(s.flats, Span{runStart, start + i})
			}
			last, runStart = v, start+i
		}
	}
	if f.Samples < fewestToCompare || s.peak() == 0 { // nothing can be said to stand out
		s.largest[mostSpikes] = s.largest[0]
	}
	return s
}

// measure takes the I and Q of the samples from start on.
func (s *survey) measure(pairs []float64, start int) {
	peak, least := s.peak(), s.least
	for i, v := range pairs {
		size := math.Abs(v)
		if size > peak {
			place := slices.IndexFunc(s.largest, func(n number) bool { return n.size < size })
			copy(s.largest[place+1:], s.largest[place:])
			s.largest[place] = number{size, start + i/2}
			peak = s.peak()
		}
		if size < least && size > 0 {
			least = size
		}
	}
	s.least = least
}

// peak is the largest size that is surely no spike.
func (s *survey) peak() float64 { return s.largest[mostSpikes].size }

// spikes returns the place of each, once.
func (s *survey) spikes() (places []int) {
	for _, n := range s.largest {
		if n.size/spikeRatio > s.peak() && !slices.Contains(places, n.at) {
			places = append(places, n.at)
		}
	}
	return places
}

func (s *survey) dropouts() []Span {
	if len(s.flats) > mostDropouts || steadyShare*s.repeats >= s.lively {
		return nil
	}
	return s.flats
}

// isOutOfRange reports whether the capture is too loud or too faint to compute with.
func (s *survey) isOutOfRange() bool {
	return s.peak() > widestLevel || s.peak() > 0 && s.peak() < 1/widestLevel
}

// mended returns f with its spikes blanked, and at a level that is safe to compute with.
func (s *survey) mended(f *capture.File) *capture.File {
	peak := s.peak()
	if len(s.spikes()) == 0 && !s.isOutOfRange() && s.least >= peak/deepest {
		return f
	}
	unit := 1.0
	if s.isOutOfRange() {
		unit = peak
	}
	return f.Through(func(numbers []float64) {
		for i, v := range numbers {
			if size := math.Abs(v); size/spikeRatio > peak || size < peak/deepest {
				v = 0
			}
			numbers[i] = v / unit
		}
	})
}
