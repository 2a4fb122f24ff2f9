package casebook

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// painting is where in the spectrogram a picture may be, and how to draw it.
type painting struct{ Views []view }

// view is a window on the spectrogram of the file.
type view struct {
	from, to           int
	low, high          float64
	size, blur         int
	darkest, brightest float64
	strips             int  // more than 1 if it holds too much for one figure
	second             bool // channel
}

const (
	mostViews   = 3 // in each channel
	mostColumns = 800
	largestFFT  = 1 << 15
)

// surveyor takes spectra from the file. After an error it gives silence.
type surveyor struct {
	*source
	ctx context.Context
	err error
}

// findPainting returns nil for a capture that is too short to hold a picture.
func findPainting(ctx context.Context, s *source) (*painting, error) {
	const shortestPainting = 256 // samples: 16 by 16 cells
	if s.Length < shortestPainting {
		return nil, nil
	}
	p, survey := &painting{}, &surveyor{source: s, ctx: ctx}
	part := view{from: s.part.Start, to: s.part.End, low: -0.5, high: 0.5}
	if s.Real {
		part.low = 0
	}
	if p.Views = survey.views(part); s.Stereo {
		part.second = true
		p.Views = append(p.Views, survey.views(part)...)
	}
	if len(p.Views) == 0 {
		p.Views = []view{part}
	}
	for i := range p.Views {
		survey.focus(&p.Views[i])
		// The notebook's file may hold the part alone.
		p.Views[i].from += s.Start - s.part.Start
		p.Views[i].to += s.Start - s.part.Start
	}
	return p, survey.err
}

// views returns the patches in the examined part, or in all that was offered if they may go on beyond it.
func (s *surveyor) views(part view) []view {
	const zoom = 4 // how many times smaller than the part a patch must be, to be worth a closer look
	found := s.patches(part)
	if len(found) == 0 || found[0].from == part.from && part.from > s.input.Start || found[0].to == part.to && part.to < s.input.End {
		if whole := s.input; whole.End-whole.Start > part.to-part.from {
			part.from, part.to = whole.Start, whole.End
			if wider := s.patches(part); len(wider) > 0 {
				found = wider
			}
		}
	}
	// A small patch was seen coarsely, so look again at just its surroundings.
	for i, v := range found {
		if zoom*(v.to-v.from) < part.to-part.from || zoom*(v.high-v.low) < part.high-part.low {
			if closer := s.patches(v.widened(0.25, part)); len(closer) > 0 {
				found[i] = closer[0]
			}
		}
	}
	return found
}

// widened adds a share of the view's size on each side, as far as limit allows.
func (v view) widened(share float64, limit view) view {
	samples, cycles := int(share*float64(v.to-v.from)), share*(v.high-v.low)
	v.from, v.to = max(limit.from, v.from-samples), min(limit.to, v.to+samples)
	v.low, v.high = max(limit.low, v.low-cycles), min(limit.high, v.high+cycles)
	return v
}

// spectra takes count spectra, each of length samples, evenly through a view.
func (s *surveyor) spectra(v view, count, length int) (all []dsp.Spectrum) {
	length = min(length, v.to-v.from)
	for i := range count {
		middle := v.from + (v.to-v.from)*(2*i+1)/(2*count)
		x := make([]complex128, length)
		if s.err == nil {
			s.err = s.ctx.Err()
		}
		if s.err == nil {
			x, s.err = s.part.Read(s.input.File, max(v.from, min(middle-length/2, v.to-length)), length)
		}
		var spectrum dsp.Spectrum
		switch {
		case v.second:
			spectrum = dsp.PowerSpectrum(dsp.Imag(x), v.size)
		case s.Real:
			spectrum = dsp.PowerSpectrum(dsp.Real(x), v.size)
		default:
			spectrum = dsp.PowerSpectrum(x, v.size)
		}
		spectrum = spectrum.Between(v.low, v.high)
		if v.blur > 1 {
			spectrum.Power = dsp.MovingAverage(spectrum.Power, v.blur, 1)
		}
		all = append(all, spectrum)
	}
	return all
}

// focus sets a view's FFT size, blur, colours and strips.
func (s *surveyor) focus(v *view) {
	const (
		bright, dim   = 0.99, 0.25 // quantiles, between which noise alone spans 13 dB
		clearContrast = 18         // dB between them; a picture with less is blurred, to calm the noise
		mostStrokes   = 50         // that can be read across one figure
		stripStrokes  = 40         // in each strip, once it is cut up
	)
	samples, width := float64(v.to-v.from), v.high-v.low
	// A line of text needs many more columns than rows. With few rows, the tones that paint it also merge.
	const fewestRows, mostRows = 8, 140
	v.size, v.blur = fftSize(max(fewestRows, min(mostRows, math.Sqrt(samples*width)/1.5))/width), 1
	measure := func() (spectra []dsp.Spectrum, levels []float64) {
		count := max(1, min(mostColumns/2, 4*int(samples)/(v.blur*v.size)))
		spectra = s.spectra(*v, count, max(v.blur*v.size, min(int(samples)/mostColumns, 8*v.size)))
		for _, spectrum := range spectra {
			levels = append(levels, list.Map(spectrum.Power, func(p float64) float64 { return dsp.DB(p + 1e-30) })...)
		}
		slices.Sort(levels)
		return spectra, levels
	}
	spectra, levels := measure()
	if quantile(levels, bright)-quantile(levels, dim) < clearContrast {
		if v.blur = min(7, int(math.Sqrt(samples*width/2500))) | 1; v.blur > 1 {
			v.size = fftSize(float64(v.size) / 1.5)
			spectra, levels = measure()
		}
	}
	v.brightest = math.Ceil(quantile(levels, 0.99))
	// Most of a view is paper. If the rest lies far below that, the ink is dark, and the colours must reach down to it.
	const darkInk = 1.3 // times as far below the paper as the brightest lies above it; noise gives up to 1
	dark, ink := quantile(levels, 0.4), quantile(levels, 0.05)
	if dark-ink > darkInk*(v.brightest-dark) {
		dark = ink
	}
	v.darkest = math.Floor(max(v.brightest-30, min(v.brightest-2, dark)))
	shade := func(share float64) float64 { return dsp.FromDB(v.darkest + share*(v.brightest-v.darkest)) }
	v.strips = 1
	if strokes := strokesAcross(spectra, shade(0.5), shade(0.75)); strokes > mostStrokes {
		v.strips = min(6, int(math.Ceil(strokes/stripStrokes)))
	}
}

// fftSize returns the nearest of 16, 24, 32, 48, 64 and so on.
func fftSize(ideal float64) int {
	halfOctaves := int(math.Round(2 * math.Log2(max(16, min(largestFFT, ideal)))))
	return (2 + halfOctaves%2) << (halfOctaves/2 - 1)
}

func quantile(sorted []float64, share float64) float64 {
	return sorted[int(share*float64(len(sorted)-1))]
}

// strokesAcross counts how often one of the busier rows goes from under dark to over bright.
func strokesAcross(spectra []dsp.Spectrum, dark, bright float64) float64 {
	counts := make([]float64, len(spectra[0].Power))
	for row := range counts {
		lit := false
		for _, spectrum := range spectra {
			if p := spectrum.Power[row]; !lit && p > bright {
				lit = true
				counts[row]++
			} else if p < dark {
				lit = false
			}
		}
	}
	slices.Sort(counts)
	return quantile(counts, 0.9)
}

// Table writes the views as the rows of the notebook's type.
func (p *painting) Table(stereo bool) (rows string) {
	for _, v := range p.Views {
		digits := 3 - int(math.Log10(v.high-v.low)) // to a small part of the view
		rows += fmt.Sprintf("{%d, %d, %s, %s, %d, %d, %s, %s, %d",
			v.from, v.to, literal(shortened(v.low, digits)), literal(shortened(v.high, digits)), v.size, v.blur, literal(v.darkest), literal(v.brightest), v.strips)
		if stereo {
			rows += fmt.Sprintf(", %t", v.second)
		}
		rows += "},\n"
	}
	return rows
}

// Stripped is how many views are also shown in strips.
func (p *painting) Stripped() int {
	return len(slices.DeleteFunc(slices.Clone(p.Views), func(v view) bool { return v.strips == 1 }))
}

// Waterfalls is how many figures show the views on their sides.
func (p *painting) Waterfalls() int { return 2 * len(p.Views) }
