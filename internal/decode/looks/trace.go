package looks

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// trace is a level that may be keyed to either side of zero.
type trace struct {
	levels []float64
	period float64 // samples a symbol
	hertz  bool    // the levels are frequencies
	where  string
}

// medium gives the traces in which symbols of some rate would show.
type medium func(s *scene, baud float64) []trace

// narrowFSK is the frequency in a voice channel, or the level of a detector's audio.
func narrowFSK(s *scene, baud float64) []trace {
	if s.narrow[baud] == nil {
		traces := []trace{s.channel().frequency(baud)}
		for _, w := range s.detectors() {
			traces = append(traces, w.level(baud))
		}
		s.narrow[baud] = list.Map(traces, trace.centred)
	}
	return s.narrow[baud]
}

// wideFSK is the frequency of a signal about as wide as its symbol rate.
func wideFSK(s *scene, baud float64) []trace {
	const reach, mostSymbols = 0.7, 1 << 16 // the main lobe of MSK; dozens of the longest packet
	if !s.spans(baud) {
		return nil
	}
	return []trace{s.whole.loudest(mostSymbols/baud).tuned(s.centre, reach*baud).frequency(baud).centred()}
}

// bell202 is the frequency of a sound, about the middle of that modem's two tones.
func bell202(s *scene, baud float64) (traces []trace) {
	const middle, reach = 1700, 1200
	const twist = 250 // hertz; a radio's emphasis makes one tone louder, and each change then lingers near that one
	for _, w := range s.sounds() {
		t := w.about(middle, reach).frequency(baud)
		for _, threshold := range []float64{0, -twist, twist} {
			moved := t
			moved.levels = list.Map(t.levels, func(v float64) float64 { return v - threshold })
			traces = append(traces, moved)
		}
	}
	return traces
}

// smoothed averages x over most of a symbol, and keeps a few samples of each. It gives none if x is too coarse.
func smoothed[T dsp.Sample](x []T, period float64) (y []T, newPeriod float64) {
	const width, kept, leastPeriod = 0.7, 4, 1.9
	if !(period > leastPeriod) || float64(len(x)) < period {
		return nil, 1
	}
	step := max(1, int(period/kept))
	return dsp.MovingAverage(x, int(math.Round(width*period)), step), period / float64(step)
}

func (w wave) frequency(baud float64) trace {
	turns, period := smoothed(w.turns(), w.rate/baud)
	return trace{list.Map(turns, w.hertz), period, true, w.where()}
}

func (w wave) level(baud float64) trace {
	levels, period := smoothed(dsp.Real(w.z), w.rate/baud)
	return trace{levels, period, false, w.where()}
}

// centred takes away mistuning, which may differ from burst to burst.
func (t trace) centred() trace {
	const symbols = 48 // several times the longest run of one level
	t.levels = dsp.Subtract(t.levels, dsp.MovingAverage(t.levels, int(symbols*t.period), 1))
	return t
}

func (t trace) symbols() int { return int(float64(len(t.levels)-1)/t.period) - 1 }

// at returns the level at a time in symbols.
func (t trace) at(time float64) float64 {
	n := min(int(time*t.period), len(t.levels)-2)
	return t.levels[n] + (t.levels[n+1]-t.levels[n])*(time*t.period-float64(n))
}

// part returns count symbols from first, or as many as there are.
func (t trace) part(first, count int) trace {
	place := func(symbol int) int { return min(len(t.levels), int(float64(symbol)*t.period)) }
	t.levels = t.levels[place(first):place(first+count)]
	return t
}

// run is a stay on one side of zero.
type run struct{ symbols, level float64 }

func (t trace) runs() (runs []run) {
	last := -1.0
	for n := 1; n < len(t.levels); n++ {
		if a, b := t.levels[n-1], t.levels[n]; (a > 0) != (b > 0) {
			crossing := (float64(n-1) + a/(a-b)) / t.period
			if !(crossing >= 0) { // the levels are not numbers
				return nil
			}
			if last >= 0 {
				runs = append(runs, run{crossing - last, t.at((crossing + last) / 2)})
			}
			last = crossing
		}
	}
	return runs
}

// rhythm is a stretch of runs that last whole numbers of symbols.
type rhythm struct {
	runs  int
	speed float64 // the symbol rate, over that which was tried
	swing float64 // from one level to the other
	clean bool    // each level is steady, as noise's is not
}

// rhythmOf finds the best such stretch. It must hold data, and not a tone.
func rhythmOf(runs []run, fewest int) (rhythm, bool) {
	const (
		jitter     = 0.27 // of a symbol; about half of all lengths pass by chance
		misfit     = -4   // so a stretch goes on only while four runs in five fit
		longest    = 16   // symbols; a longer run is idling, and says nothing
		leastOnes  = 0.2  // of the runs; random bits have a half of one symbol,
		leastTwos  = 0.08 // and a quarter of two
		mostSpread = 0.3  // of the levels, over their mean; noise has about 0.5
	)
	scores := list.Map(runs, func(r run) float64 {
		switch {
		case r.symbols > longest:
			return 0
		case math.Abs(r.symbols-max(1, math.Round(r.symbols))) < jitter:
			return 1
		}
		return misfit
	})
	start, end, total := list.BestRun(scores, 1)
	if total < float64(fewest) {
		return rhythm{}, false
	}
	var lengths, levels []float64
	var time, whole float64
	for i, r := range runs[start:end] {
		if scores[start+i] > 0 {
			length := math.Round(r.symbols)
			lengths, time, whole = append(lengths, length), time+r.symbols, whole+length
			if length > 1 { // filters keep a lone symbol from its full level
				levels = append(levels, math.Abs(r.level))
			}
		}
	}
	share := func(length float64) float64 { return float64(list.Count(lengths, length)) / float64(len(lengths)) }
	if share(1) < leastOnes || share(2) < leastTwos || slices.Max(lengths) <= 2 {
		return rhythm{}, false
	}
	level, spread := stat.MeanStdDev(levels, nil)
	return rhythm{len(lengths), whole / time, 2 * level, spread < mostSpread*level}, true
}
