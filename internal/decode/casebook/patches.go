package casebook

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// patches returns the parts of a view in which power comes and goes, the
// strongest first. Each has a band of its own, so a faint one is found beside a
// loud one. Noise of any colour and steady tones make none.
func (s *surveyor) patches(v view) (found []view) {
	const (
		rows, columns, longestColumn = 160, 240, 1 << 14
		fewestRows                   = 4  // in which a patch can stand apart from its surroundings
		speck                        = 16 // cells that the blur makes of a single bright one
		faint                        = 4  // times the quiet power, which a faint patch stays below
	)
	samples := v.to - v.from
	v.size, v.blur = fftSize(min(rows/(v.high-v.low), float64(samples)/32)), 3
	count := max(1, min(columns, samples/v.size))
	length := max(v.size, min(samples/count, longestColumn))
	spectra := s.spectra(v, count, length)
	freqs := spectra[0].Freq
	if len(freqs) < fewestRows {
		return nil
	}
	// Three bins by three columns hold about this many independent values.
	ink, quiet := inkIn(spectra, 6*float64(length)/float64(v.size))
	byRow := list.Map(ink, floats.Sum)
	for len(found) < mostViews && floats.Max(byRow) > 0 {
		band := cluster(byRow, 0.7)
		byColumn := make([]float64, count)
		for _, row := range ink[band.From:band.To] {
			floats.Add(byColumn, row)
		}
		time, patch, bin := cluster(byColumn, 2), v, 1/float64(v.size)
		patch.from, patch.to = v.from+samples*time.From/count, v.from+samples*time.To/count
		patch.low, patch.high = freqs[band.From]-bin/2, freqs[band.To-1]+bin/2
		if (band.To-band.From)*(time.To-time.From) > speck { // more than one blurred speck
			margin := 0.04
			if floats.Max(byColumn) < faint*floats.Sum(quiet[band.From:band.To]) {
				margin = 0.15 // the edges of a faint patch are easily missed
			}
			found = append(found, patch.widened(margin, v))
		}
		clearWithSkirts(byRow, band)
	}
	return found
}

// inkIn returns the power of each row's quiet moments, and how far each of its cells stands above that; 0 if
// chance could do it. In a row that is bright but for some holes, the holes are the ink, and the quiet is theirs.
func inkIn(spectra []dsp.Spectrum, averaged float64) (ink [][]float64, quiet []float64) {
	const loud = 0.9 // the quantile that stands for a row's bright moments
	ink, quiet = make([][]float64, len(spectra[0].Power)), make([]float64, len(spectra[0].Power))
	top := 0.0
	for _, spectrum := range spectra {
		top = max(top, floats.Max(spectrum.Power))
	}
	margin := max(1.3, math.Exp(5.2/math.Sqrt(averaged)))
	for row := range ink {
		smooth := dsp.MovingAverage(list.Map(spectra, func(s dsp.Spectrum) float64 { return s.Power[row] }), 3, 1)
		sorted := slices.Sorted(slices.Values(smooth))
		usual, least := quantile(sorted, 0.5), max(quantile(sorted, 0.2), rounding*top)
		ink[row], quiet[row] = inkWhere(smooth, least, func(power float64) bool { return power > margin*least }), least
		if quantile(sorted, loud) > margin*usual || usual < rounding*top {
			continue
		}
		holes := inkWhere(smooth, usual, func(power float64) bool { return power < usual/math.Pow(margin, dipOverRise) })
		if clearEnds(holes, smooth, usual); len(holes)-list.Count(holes, 0) >= fewestHoles {
			ink[row], quiet[row] = holes, sorted[0]
		}
	}
	return ink, quiet
}

// dipOverRise is how many times further, in decibels, a hole must lie from its row's level than a spot: noise dips further than it rises.
const dipOverRise = 1.5

// fewestHoles is more cells than one chance dip is smoothed over.
const fewestHoles = 3

// rounding is the share of the greatest power below which a cell holds only the error of the samples' numbers.
const rounding = 1e-9

// inkWhere returns how far each inked power lies from the paper's.
func inkWhere(powers []float64, paper float64, inked func(float64) bool) []float64 {
	return list.Map(powers, func(power float64) float64 {
		if !inked(power) || math.IsInf(power, 0) {
			return 0
		}
		return math.Abs(power - paper)
	})
}

// clearEnds zeros the holes before a row first has its usual power, and after it last does: they are only the silence round something bright.
func clearEnds(holes, powers []float64, usual float64) {
	for i := 0; i < len(holes) && powers[i] < usual; i++ {
		holes[i] = 0
	}
	for i := len(holes) - 1; i >= 0 && powers[i] < usual; i-- {
		holes[i] = 0
	}
}

// cluster returns the stretch that holds most of a profile. It bridges a gap that
// is small, or under bridge times the longer of the stretches beside it.
func cluster(profile []float64, bridge float64) span {
	const smallParts = 30 // no stretch counts as shorter than one of so many parts of the profile
	var runs []span
	least := floats.Max(profile) / 300
	for i, v := range profile {
		if v > least {
			runs = append(runs, span{i, i + 1})
		}
	}
	for i := 1; i < len(runs); i++ {
		a, b := runs[i-1], runs[i]
		if float64(b.From-a.To) <= bridge*float64(max(a.To-a.From, b.To-b.From, len(profile)/smallParts)) {
			runs = slices.Replace(runs, i-1, i+1, span{a.From, b.To})
			i = max(0, i-2)
		}
	}
	if len(runs) == 0 {
		return span{0, len(profile)}
	}
	return runs[floats.MaxIdx(list.Map(runs, func(r span) float64 { return floats.Sum(profile[r.From:r.To]) }))]
}

// clearWithSkirts zeros a band of a profile, and what falls away from it on each side.
func clearWithSkirts(profile []float64, band span) {
	const newRise = 5 // times the lowest so far: more is another band, and not a ripple in the skirt
	for _, side := range [][2]int{{band.From - 1, -1}, {band.To, 1}} {
		lowest := math.Inf(1)
		for i := side[0]; i >= 0 && i < len(profile) && profile[i] > 0 && profile[i] < newRise*lowest; i += side[1] {
			lowest, profile[i] = min(lowest, profile[i]), 0
		}
	}
	clear(profile[band.From:band.To])
}

type span struct{ From, To int }

// Length is for the templates.
func (s span) Length() int { return s.To - s.From }
