package ax25

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/internal/hdlc"
	"github.com/iqbook/iqbook/pkg/protocol/internal/narrow"
)

// AFSK is the [protocol.Standard] for two tones in a radio's audio: Bell 202 at 1,200
// baud, as APRS uses, and 300 baud with a shift of 200 Hz, as on short waves.
type AFSK struct{}

// tonePair is a kind of AFSK. Its frequencies are in hertz.
type tonePair struct {
	baud, shift float64
	twists      []float64 // decibels by which to try raising the upper tone above the lower
}

var (
	// A radio's pre-emphasis, or another's de-emphasis, twists these tones by about 5 dB.
	bell202   = tonePair{1200, 1000, []float64{0, 6, -6}}
	shortWave = tonePair{300, 200, []float64{0}}
)

const (
	afskCentre       = 1700   // hertz: always for Bell 202, and often on short waves
	lowestAFSKRate   = 5000   // holds the upper tone
	highestSoundRate = 96_000 // above this, two channels are I and Q, and not stereo
	shortestAFSK     = 0.12   // seconds: 19 bytes at 1,200 baud
)

// Suits is true of sound that is long enough for a frame.
func (AFSK) Suits(s protocol.Sight) bool {
	return s.Rate >= lowestAFSKRate && s.Seconds >= shortestAFSK && (s.Audio && s.Rate <= highestRate || s.Rate <= highestSoundRate)
}

// Read gives each frame as a monitor prints it.
func (AFSK) Read(frames []protocol.Frame) protocol.Reading {
	baud := bell202.baud
	if len(frames) > 0 {
		if r, ok := frames[0].Detail.(Reception); ok && r.Baud < bell202.baud/2 {
			baud = shortWave.baud
		}
	}
	reading := read(frames, "FSK", baud)
	reading.Subcarrier = true
	return reading
}

// Frames is a [protocol.Receiver]. A frame's Data is for [Parse], and its Detail is a [Reception].
func (AFSK) Frames(ctx context.Context, x protocol.Source, rate float64) (frames []protocol.Frame, err error) {
	err = narrow.Scan(ctx, x, rate, lowestAFSKRate, hearAFSK, func(r Reception) {
		for i := len(frames) - 1; i >= 0 && frames[i].End > r.Start-narrow.Longest; i-- {
			if r.clashes(frames[i].Detail.(Reception)) {
				return
			}
		}
		frames = append(frames, protocol.Frame{Data: r.Data, Start: r.Start, End: r.End, Carrier: r.Carrier, Detail: r})
	})
	slices.SortStableFunc(frames, func(a, b protocol.Frame) int { return cmp.Compare(a.Start, b.Start) })
	return frames, err
}

// hearAFSK returns every reading of every frame in a stretch.
func hearAFSK(s narrow.Stretch) (heard []Reception, err error) {
	const stations, sameTuning = 2, 25 // hertz: an error that costs next to nothing
	spectrum, err := s.Spectrum()
	if err != nil {
		return nil, err
	}
	// A single-sideband radio puts the tones wherever it is tuned.
	// The strongest comes first, since a faint image of it may give the same frames.
	tunings := list.Distinct(append(spectrum.Peaks(shortWave.shift+shortWave.baud/2, stations), afskCentre), stations+1,
		func(a, b float64) bool { return math.Abs(a-b) < sameTuning })
	for _, try := range []struct {
		tonePair
		centres []float64
	}{{bell202, []float64{afskCentre}}, {shortWave, tunings}} {
		bands, err := s.Tune(try.centres, oversampling*try.baud)
		if err != nil {
			return nil, err
		}
		for i, band := range bands {
			for _, twist := range try.twists {
				x := try.twisted(band, twist)
				for _, span := range keyedSpans(x) {
					heard = append(heard, try.receive(x[span[0]:span[1]], s.Start+float64(span[0])/(oversampling*try.baud), try.centres[i])...)
				}
			}
		}
	}
	return heard, nil
}

// turn is how far the upper tone turns in a sample, in radians. The lower turns as far the other way.
func (p tonePair) turn() float64 { return math.Pi * p.shift / (oversampling * p.baud) }

// twisted returns x with the upper tone raised so many decibels against the lower.
func (p tonePair) twisted(x []complex128, decibels float64) []complex128 {
	if decibels == 0 {
		return x
	}
	gain := math.Sqrt(dsp.FromDB(decibels))
	slope, y := complex(0, (1-gain)/(1+gain)/(2*math.Sin(p.turn()))), make([]complex128, len(x))
	for n := 1; n < len(x)-1; n++ {
		y[n] = x[n] + slope*(x[n+1]-x[n-1])
	}
	return y
}

// keyedness is above 0 if a few symbols of x have the steady envelope of FSK, and are not all one tone.
func keyedness(x []complex128) float64 {
	const (
		// The mean square of the power, over the square of its mean, is 2 for noise, 1 for
		// clean FSK, and 1.5 for the weakest that can be read. A click counts as no more than the worst.
		kurtosis, worst = 1.8, 2.3
		lag, alike      = 4 * oversampling, 0.9 // even flags are less like themselves four symbols later
	)
	sum, squares, echo := 0.0, 0.0, 0i
	for n, v := range x {
		power := dsp.AbsSquared(v)
		if sum, squares = sum+power, squares+power*power; n >= lag {
			echo += v * cmplx.Conj(x[n-lag])
		}
	}
	count := float64(len(x))
	if count*squares < worst*sum*sum && size(echo)/(count-lag) < alike*sum/count {
		return kurtosis - count*squares/(sum*sum)
	}
	return kurtosis - worst
}

// keyedSpans returns the parts of x that may be FSK, which alone are worth reading.
func keyedSpans(x []complex128) (spans [][2]int) {
	const (
		block      = 16 * oversampling
		least, dip = 1.5, 4 // noise seldom adds up to the least, and the shortest frame does
		margin     = 12     // blocks: the ends of a weak burst are uncertain
	)
	scores := make([]float64, len(x)/block)
	for i := range scores {
		scores[i] = keyedness(x[i*block:][:block])
	}
	for _, run := range narrow.Runs(scores, least, dip) {
		start, end := max(0, run[0]-margin)*block, min(len(x), (run[1]+margin)*block)
		if last := len(spans) - 1; last >= 0 && start <= spans[last][1] {
			spans[last][1] = end
		} else {
			spans = append(spans, [2]int{start, end})
		}
	}
	return spans
}

// receive reads x, which begins at start seconds: first symbol by symbol, and then
// as a sequence, by what each reading teaches of the transmitter.
func (p tonePair) receive(x []complex128, start, centre float64) (heard []Reception) {
	// A long memory suits a pure transmitter, and a short one a transmitter whose phase jitters.
	memories := []float64{0, 0.6, 0.8}
	symbols, times := p.symbols(x)
	sent := louder(symbols)
	for _, memory := range memories {
		if memory > 0 {
			sent = likeliest(symbols, learn(symbols, sent), memory)
		}
		stream := bits.FromNRZI(bits.NRZ(sent))
		flags := hdlc.FindFlags(stream)
		if len(flags) < 2 {
			break
		}
		for _, f := range slices.DeleteFunc(hdlc.Between(stream, flags, shortestFrame), unbelievable) {
			from, to := start+times[f.Start]/(oversampling*p.baud), start+times[f.End]/(oversampling*p.baud)
			heard = append(heard, Reception{Data: f.Data, Start: from, End: to, Carrier: centre, Baud: float64(f.End-f.Start) / (to - from)})
		}
	}
	return heard
}
