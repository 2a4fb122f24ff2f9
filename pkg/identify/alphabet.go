package identify

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/estimate"
	"github.com/iqbook/iqbook/pkg/modem"
)

// alphabet is a kind of constellation.
type alphabet struct {
	modulation Modulation // ASK stands for any evenly spaced levels along a line
	size       int
	symmetry   int // raising a symbol to this power takes the data out of its phase
}

var alphabets = []alphabet{{ASK, 2, 2}, {ASK, 4, 2}, {ASK, 8, 2}, {QPSK, 4, 4}, {PSK8, 8, 8}, {QAM16, 16, 4}}

func (a alphabet) allowed(k Known) bool {
	if a.modulation == ASK {
		return k.allows(ASK) || a.size == 2 && k.allows(OOK, BPSK)
	}
	return k.allows(a.modulation)
}

// placing lays an alphabet over some symbols: symbol k times gain, turned back by k·freq cycles, is near one of the points.
type placing struct {
	alphabet
	points modem.Constellation
	gain   complex128
	freq   float64

	miss       float64 // the mean squared distance to the nearest point, before the gain
	likelihood float64 // the log of each symbol's, before the gain
}

func (p placing) steady(symbols []complex128) []complex128 {
	steady := dsp.Scale(symbols, p.gain)
	return dsp.Mix(steady, steady, -p.freq)
}

// mer is the modulation error ratio: the power of the points nearest to the
// symbols, over that of the errors. It stops at 60 dB, so that it is finite.
func (p placing) mer(symbols []complex128) float64 {
	var ideal float64
	for _, v := range p.steady(symbols) {
		ideal += dsp.AbsSquared(p.points[p.points.Nearest(v)])
	}
	ideal /= dsp.AbsSquared(p.gain) * float64(len(symbols))
	return ideal / max(p.miss, 1e-6*ideal)
}

// place finds the carrier of the symbols, and the best way to lay a over them.
// tones is what [carrierTones] gave for a.
func place(a alphabet, symbols []complex128, tones []estimate.Carrier) placing {
	const clearlyBetter = 0.02 // in likelihood; rivals that fit alike differ by less
	best := placing{alphabet: a, likelihood: math.Inf(-1), miss: math.Inf(1)}
	power := dsp.Power(symbols)
	if !(power > 0) {
		return best
	}
	for _, t := range tones {
		p := placing{alphabet: a, freq: t.Freq, gain: cmplx.Rect(1/math.Sqrt(power), -t.Phase)}
		scales := []complex128{1}
		switch a.modulation {
		case ASK:
			p.points = spanningLevels(dsp.Real(p.steady(symbols)), a.size)
		case QAM16: // text favours some points, so its power need not be theirs
			p.points, scales = modem.QAM(16), []complex128{0.85, 1, 1.15}
		case QPSK:
			p.points = modem.Constellation{1 + 1i, -1 + 1i, -1 - 1i, 1 - 1i}
			scales[0] = math.Sqrt2
		default:
			p.points = dsp.Tone(a.size, 1/float64(a.size), 0)
		}
		for _, scale := range scales {
			trial := p
			trial.gain *= scale
			// A later tone must do better, and not just as well: it may lie further from the true carrier.
			if trial = trial.settled(symbols, 2); trial.likelihood > best.likelihood+clearlyBetter {
				best = trial
			}
		}
	}
	return best
}

// spanningLevels spreads count levels evenly over all but the outliers of x.
func spanningLevels(x []float64, count int) modem.Constellation {
	slices.Sort(x)
	outliers := len(x) / (4 * count)
	low, high := x[outliers], x[len(x)-1-outliers]
	return evenLevels(low, max(1e-9, high-low)/float64(count-1), count)
}

func evenLevels(lowest, step float64, count int) modem.Constellation {
	levels := make(modem.Constellation, count)
	for i := range levels {
		levels[i] = complex(lowest+step*float64(i), 0)
	}
	return levels
}

// settled decides each symbol and fits the gain, the frequency and any levels
// to those decisions, this many times. Then it measures the result.
func (p placing) settled(symbols []complex128, rounds int) placing {
	for range rounds {
		p = p.refitted(p.steady(symbols))
	}
	var along, across float64
	for _, v := range p.steady(symbols) {
		miss := v - p.points[p.points.Nearest(v)]
		along, across = along+real(miss)*real(miss), across+imag(miss)*imag(miss)
	}
	scale, floor := dsp.AbsSquared(p.gain)*float64(len(symbols)), leastNoise*dsp.Power(symbols)
	along, across = along/scale, across/scale
	p.miss = along + across
	if p.modulation != ASK {
		along, across = p.miss/2, p.miss/2
	}
	p.likelihood = normalLikelihood(along+floor) + normalLikelihood(across+floor) - math.Log(float64(p.size))
	if math.IsNaN(p.likelihood) {
		p.likelihood, p.miss = math.Inf(-1), math.Inf(1)
	}
	return p
}

// leastNoise, as a share of the power, is added to every variance. Without it, a
// finer alphabet could win on a clean signal by describing the pulse's flaws.
const leastNoise = 0.001

// normalLikelihood is the mean log density of a normal distribution.
func normalLikelihood(variance float64) float64 { return -0.5 * math.Log(2*math.Pi*math.E*variance) }

func (p placing) refitted(steady []complex128) placing {
	var weights, times, squares, angles, moments, along float64
	indices := make([]float64, len(steady))
	for k, v := range steady {
		i := p.points.Nearest(v)
		seen, w, t := v*cmplx.Conj(p.points[i]), dsp.AbsSquared(p.points[i]), float64(k)
		weights, times, squares = weights+w, times+w*t, squares+w*t*t
		angles, moments, along = angles+imag(seen), moments+imag(seen)*t, along+real(seen)
		indices[k] = float64(i)
	}
	spread := weights*squares - times*times
	if !(along > 0 && spread > 0) {
		return p
	}
	// A straight line through the angles by which the symbols miss.
	slope := (weights*moments - times*angles) / spread
	p.freq += slope / (2 * math.Pi)
	p.gain *= cmplx.Rect(1, -(angles-slope*times)/weights)
	if p.modulation != ASK {
		p.gain *= complex(weights/along, 0)
	} else if lowest, step := stat.LinearRegression(indices, dsp.Real(steady), nil, false); step > 0 {
		p.points = evenLevels(lowest, step, p.size)
	}
	return p
}

// carrierTones raises the symbols to the power that hides a's data, and returns
// the carriers behind the strongest lines. Each is out by an unknown number of
// cycles over the symmetry.
func carrierTones(a alphabet, symbols []complex128) []estimate.Carrier {
	switch a.modulation {
	case ASK: // levels on one side of zero leave the carrier itself
		return slices.Concat(estimate.Carriers(symbols, 2, 1), estimate.Carriers(symbols, 1, 1))
	case QPSK:
		return estimate.Carriers(symbols, 4, 1)
	case QAM16:
		return slices.Concat(estimate.Carriers(onDiagonals(symbols), 4, 3), estimate.Carriers(symbols, 4, 1))
	}
	return estimate.Carriers(symbols, a.symmetry, 2)
}

// onDiagonals keeps the symbols of 16-QAM that are small or large enough to lie
// on a diagonal, as QPSK does, and makes them one size.
func onDiagonals(symbols []complex128) []complex128 {
	const innerEdge, outerEdge = 0.7, 1.19 // about midway between the rings, at 0.45, 1 and 1.34
	// Text may favour the inner or the outer points, but hardly shifts the median from the middle ring.
	sizes := dsp.Abs(symbols)
	ring, kept := list.Median(sizes), make([]complex128, len(symbols))
	for k, size := range sizes {
		if size > 0 && (size < innerEdge*ring || size > outerEdge*ring) {
			kept[k] = symbols[k] / complex(size, 0)
		}
	}
	return kept
}

// clustering is how much likelier each symbol is under p than in a shapeless
// cloud or a smooth ring, as a log. It is above zero only if the points are real.
func (p placing) clustering(symbols []complex128) float64 {
	steady, floor := dsp.Scale(p.steady(symbols), complex(1/cmplx.Abs(p.gain), 0)), leastNoise*dsp.Power(symbols)
	i, q, sizes := dsp.Real(steady), dsp.Imag(steady), dsp.Abs(steady)
	alongI, alongQ := stat.PopVariance(i, nil)+floor, stat.PopVariance(q, nil)+floor
	slant := dsp.Mean(dsp.Multiply(i, q)) - dsp.Mean(i)*dsp.Mean(q)
	cloud := normalLikelihood(alongI) + normalLikelihood(alongQ-slant*slant/alongI)
	ring := normalLikelihood(stat.PopVariance(sizes, nil)+floor) - math.Log(2*math.Pi*dsp.Mean(sizes))
	return p.likelihood - max(cloud, ring)
}
