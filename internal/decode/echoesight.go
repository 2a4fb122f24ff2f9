package decode

import (
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/estimate"
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/track"
)

const (
	// echoReach, in symbols, leaves under a tenth of an echo of 0.7 that is four symbols late.
	echoReach = 28
	// mostEqualised bounds the work: each burst must be learnt afresh.
	mostEqualised = 12
	// fewestEqualised symbols leave room for only a few taps.
	fewestEqualised = 64
	// lineSymbols are looked at for the baud line and the carrier.
	lineSymbols = 4000
	// A band is about as wide as its symbol rate: half as wide again for sharp pulses, and far less behind a filter.
	slowestInWidths, fastestInWidths = 0.65, 2.5
	// leastLineHeight is what estimate.SymbolRates seldom finds in noise.
	leastLineHeight = 15
	// linesTried allows for a harmonic, and for a line that a pattern in the data makes.
	linesTried = 3
	// leastKurtosis is below that of any PSK with an echo worth removing. Tones, FSK and FM have 1.
	leastKurtosis = 1.1
)

// linearSight is what cheap tests tell of a signal that may be PSK or QAM.
type linearSight struct {
	lines        []estimate.SymbolRate // the likeliest first, in samples of x; none if it is not worth equalising
	carrierShare float64               // of its power, in one line

	x            []complex128 // the middle of its longest burst, tuned
	scale        float64      // samples in each of x
	length       int          // of all the samples
	band         identify.Report
	carrierKnown bool
}

func sightLinear(samples chain.Samples, band identify.Report, known identify.Known) linearSight {
	s := linearSight{length: samples.Len, band: band, carrierKnown: known.Carrier != nil}
	if band.Bandwidth == 0 || len(band.Bursts) == 0 {
		return s
	}
	part := middleOf(longestOf(band.Bursts), lineSymbols/band.Bandwidth)
	x, err := samples.Part(part.Start, part.End-part.Start)
	if err != nil || float64(len(x))*band.Bandwidth*fastestInWidths < fewestEqualised {
		return s
	}
	if samples.Real {
		x = dsp.Analytic(dsp.Real(x))
	}
	const samplesInWidth = 6 // enough for the fastest rate
	up, down := min(2, int(math.Ceil(samplesInWidth*band.Bandwidth))), max(1, int(1/(samplesInWidth*band.Bandwidth)))
	s.x, s.scale = dsp.Resample(dsp.Mix(nil, x, -band.Carrier), up, down), float64(down)/float64(up)
	if !(kurtosisLessNoise(s.x) > leastKurtosis) {
		return s
	}
	for _, c := range estimate.Carriers(s.x, 1, 1) {
		s.carrierShare = c.Coherence * c.Coherence
	}
	low, high := slowestInWidths*band.Bandwidth*s.scale, fastestInWidths*band.Bandwidth*s.scale
	if given := known.SamplesPerSymbol / samples.Scale / s.scale; given > 0 {
		low, high = (1-baudTolerance)/given, (1+baudTolerance)/given
	}
	s.lines = slices.DeleteFunc(estimate.SymbolRates(s.x, low, high, linesTried), func(l estimate.SymbolRate) bool { return l.Height < leastLineHeight })
	// Sharp pulses would lock at a harmonic too, so what the strongest line is a multiple of goes before it.
	for i, l := range s.lines {
		if times := s.lines[0].Rate / l.Rate; times > 1 && math.Abs(times-math.Round(times))*l.Rate < 1/float64(len(s.x)) {
			s.lines[0], s.lines[i] = l, s.lines[0]
		}
	}
	return s
}

// kurtosisLessNoise returns the mean of |s|⁴ over its power squared, for a signal s that fills under half the spectrum of x.
func kurtosisLessNoise(x []complex128) float64 {
	const bins, kept = 64, 0.9 // resampling keeps so much of the noise
	power := slices.Sorted(slices.Values(dsp.PowerSpectrum(x, bins).Power))
	all := dsp.Power(x)
	signal := all * (1 - kept*power[bins/2]/dsp.Mean(power))
	return 2 + (dsp.Power(dsp.Multiply(x, x))-2*all*all)/(signal*signal) // Gaussian noise adds nothing to the fourth cumulant
}

// step lacks only its points.
func (s linearSight) step(line estimate.SymbolRate) chain.Equalise {
	const margin = 4 // symbols that a burst's soft edge may hide
	step := chain.Equalise{Freq: s.band.Carrier, Period: s.scale / line.Rate, Reach: echoReach}
	if !s.carrierKnown {
		step.Freq += betweenEdges(s.x, line.Rate) / s.scale
	}
	for _, b := range s.band.Bursts {
		if room := int(margin * step.Period); float64(b.End-b.Start) >= fewestEqualised*step.Period && len(step.Bursts) < mostEqualised {
			step.Bursts = append(step.Bursts, track.Burst{Start: max(0, b.Start-room), End: min(s.length, b.End+room)})
		}
	}
	return step
}

// betweenEdges returns the carrier of x. Echoes tilt a band, and so move its centre, but hardly
// its edges: only about the carrier is there power half the symbol rate away on both sides.
func betweenEdges(x []complex128, rate float64) (carrier float64) {
	const half, rounds, leakage = 24, 8, 0.001 // bins in half the rate; moves of the window; a share of the peak
	size := int(2 * half / rate)
	power := dsp.PowerSpectrum(x, size).Power
	sorted := slices.Sorted(slices.Values(power))
	floor := 2*sorted[size/4] + leakage*sorted[size-1]
	at := func(k int) float64 { return power[((size/2+k)%size+size)%size] }
	for range rounds {
		var sum, moment float64
		for k := int(math.Round(carrier)) - half; k <= int(math.Round(carrier))+half; k++ {
			weight := math.Sqrt(max(0, min(at(k-half), at(k+half))-floor))
			sum, moment = sum+weight, moment+weight*float64(k)
		}
		if sum > 0 {
			carrier = moment / sum
		}
	}
	return carrier / float64(size)
}

func longestOf(bursts []track.Burst) track.Burst {
	return list.Best(bursts, func(b track.Burst) float64 { return float64(b.End - b.Start) })
}

func middleOf(b track.Burst, most float64) track.Burst {
	spare := int(max(0, float64(b.End-b.Start)-most) / 2)
	return track.Burst{Start: b.Start + spare, End: b.End - spare}
}
