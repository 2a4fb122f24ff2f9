package identify

import (
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/internal/measure"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/track"
)

// Subcarriers receives OFDM. With x the capture less Offset, or dsp.Complex of
// it if it is real, the symbols of a burst b are
//
//	points := Link.Demodulate(dsp.Mix(nil, x[b.Start:b.End], -b.Carrier))
//	modem.Equalise(points, b.Gains)[:b.Count]
//
// A burst may overhang the capture a little. Zeros stand for those samples.
type Subcarriers struct {
	Offset complex128
	Link   modem.OFDM // pilots are not among its carriers
	Bursts []SubcarrierBurst
	Points modem.Constellation
}

// SubcarrierBurst is an unbroken run of OFDM symbols.
type SubcarrierBurst struct {
	Start, End int          // in samples
	Carrier    float64      // the frequency of carrier 0
	Gains      []complex128 // one for each carrier
	Count      int          // of points, since the last symbol may not be full
}

// receive takes x with its offset already removed.
func (r *Subcarriers) receive(x []complex128) (symbols [][]complex128) {
	for _, b := range r.Bursts {
		points := r.Link.Demodulate(dsp.Mix(nil, padded(x, b.Start, b.End), -b.Carrier))
		symbols = append(symbols, modem.Equalise(points, b.Gains)[:max(0, min(b.Count, len(points)))])
	}
	return symbols
}

// findSubcarriers scans for the length and timing at which an FFT's bins look
// least like noise, and believes it only if the bins then fall on a constellation.
func findSubcarriers(s *scene) []Signal {
	if !s.known.allows(OFDM) {
		return nil
	}
	o := newOFDMSearch(s)
	if !slices.ContainsFunc(o.spans, func(b track.Burst) bool { return !isClick(o.wave[b.Start:b.End]) }) {
		return nil
	}
	// A wrong size can fit loosely, so only a tight fit ends the search.
	const tight = 1.15
	var best []Signal
	most := 0.0
	for _, lead := range o.scan() {
		if s.ctx.Err() != nil || most > tight {
			break
		}
		if first, ok := o.follow(lead); ok && first.gain() > most {
			if signals, gain := o.signals(first); gain > most {
				best, most = signals, gain
			}
		}
	}
	return inOrder(best)
}

// isClick says whether x's energy lies in a sample or two. Every bin of that has one size, as in PSK.
func isClick(x []complex128) bool {
	const fewestLoud = 3 // samples that share the energy, in effect
	powers := dsp.Multiply(dsp.Abs(x), dsp.Abs(x))
	return float64(len(x))*math.Pow(dsp.Mean(powers), 2) < fewestLoud*dsp.Power(powers)
}

// ofdmSearch is a scene, with the samples that Subcarriers describes.
type ofdmSearch struct {
	*scene
	wave   []complex128
	offset complex128
	spans  []track.Burst
}

func newOFDMSearch(s *scene) *ofdmSearch {
	const mostOfEnergy = 0.7 // the share that true bursts hold, noise apart
	o := &ofdmSearch{scene: s, wave: s.x, offset: s.offset, spans: s.bursts}
	if s.real != nil { // the FFT parts the carriers from their mirror images by itself
		o.offset = complex(dsp.Mean(s.real), 0)
		o.wave = measure.Shifted(s.flat, -o.offset)
	}
	// Text can gather much of a symbol's power into a spike, which passes for a burst.
	over := func(x []complex128) float64 { return (dsp.Power(x) - s.band.Floor) * float64(len(x)) }
	inBursts := 0.0
	for _, b := range s.bursts {
		inBursts += over(s.x[b.Start:b.End])
	}
	if inBursts < mostOfEnergy*over(s.x) {
		o.spans = []track.Burst{{End: len(s.x)}}
	}
	return o
}

// burstsFor returns the bursts, if symbols are about this long.
func (o *ofdmSearch) burstsFor(length int) []track.Burst {
	bursts := list.JoinSpans(o.spans, float64(2*length))
	if b := longest(bursts); b.End-b.Start < fewestOFDMSymbols*length {
		return list.JoinSpans(bursts, math.Inf(1))
	}
	return bursts
}

// signals reads every burst, and returns the likeliest layout and then its
// rivals, each of which differs from it in one way. The gain is that of the longest burst.
func (o *ofdmSearch) signals(first cellFit) (signals []Signal, gain float64) {
	first = o.withEveryCarrier(first)
	if _, alone := o.standsAlone(first); !alone {
		return nil, 0
	}
	bursts := o.readBursts(first)
	if len(bursts) == 0 {
		return nil, 0
	}
	main := slices.MaxFunc(bursts, func(a, b cellFit) int { return len(a.cells) - len(b.cells) })
	share, alone := o.standsAlone(main)
	if !alone || !main.convinces() {
		return nil, 0
	}
	for _, l := range o.layouts(main) {
		r := &Subcarriers{Offset: o.offset, Points: main.alphabet.points, Link: modem.OFDM{Size: main.size, Prefix: main.length - main.size}}
		r.Link.Carriers = list.Map(l.columns, func(column int) int { return main.carriers[column] - l.zero })
		r.Bursts = list.Map(bursts, func(b cellFit) SubcarrierBurst { return b.written(l) })
		symbols := r.receive(o.wave)
		for i := range symbols {
			r.Bursts[i].Count = main.filled(symbols[i], len(l.columns))
			symbols[i] = symbols[i][:r.Bursts[i].Count]
		}
		signals = append(signals, Signal{Modulation: OFDM, Carrier: r.Bursts[0].Carrier, SamplesPerSymbol: float64(main.length),
			Fit: share, Points: main.alphabet.points, Symbols: symbols, Receiver: r, Findings: o.explain(main, l, r, share),
			grounds: grounds{fit: share, clustering: main.gain(), period: 1 / o.band.Width, cost: layoutCost, doubt: looseFit(share)}})
	}
	return signals, main.gain()
}

func (o *ofdmSearch) explain(main cellFit, l layout, r *Subcarriers, share float64) []Finding {
	prefix := "no cyclic prefix"
	if r.Link.Prefix > 0 {
		prefix = fmt.Sprintf("a cyclic prefix (guard interval) of %d", r.Link.Prefix)
	}
	mer := dsp.DB(main.power/main.noise - 1) // a cell's power is its point's and its error's
	return []Finding{
		{What: "symbol rate", Value: fmt.Sprintf("%s: an FFT of %d, and %s", o.symbolLength(float64(main.length)), main.size, prefix),
			Evidence: fmt.Sprintf("With symbols cut so, from sample %d, the bins of the FFT keep to a few sizes. Cut otherwise, they leak into one another (inter-carrier interference).", r.Bursts[0].Start)},
		{What: "subcarriers", Value: fmt.Sprintf("%d, from %d to %d, %s", len(l.columns), slices.Min(r.Link.Carriers), slices.Max(r.Link.Carriers), l.order),
			Evidence: fmt.Sprintf("%d bins hold %.0f%% of the power, noise apart. Of those, %d are left out as pilots.",
				len(main.carriers), 100*share, len(main.carriers)-len(l.columns)), Rivals: l.rivals},
		{What: "carrier", Value: o.frequency(r.Bursts[0].Carrier),
			Evidence: "Mixed down by this " + o.carrierTerm() + ", the subcarriers sit on whole bins, and their points do not turn from symbol to symbol. Some other whole numbers of bins would do that too."},
		{What: "modulation", Value: fmt.Sprintf("OFDM, with %s on each subcarrier", main.alphabet.name),
			Evidence: fmt.Sprintf("Over %d symbols, the bins lie on its %d points, %.0f dB above their errors (the MER).", len(main.cells), len(main.alphabet.points), math.Round(mer))},
	}
}
