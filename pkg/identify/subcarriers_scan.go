package identify

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/track"
)

const (
	smallestFFT, largestFFT = 8, 2048
	fewestOFDMSymbols       = 5
	scannedCarriers         = 28 // so that the scan costs the same at every size
	timeSteps, binSteps     = 16, 4
)

// ofdmGrid cuts a capture into cells: one for each carrier of each symbol.
type ofdmGrid struct {
	size, length int     // of the FFT, and of a symbol with its prefix
	start        int     // of symbol 0's FFT
	first, end   int     // the symbols that are looked at
	freq         float64 // of carrier 0
}

// within returns g with up to count symbols, those round symbol 0 that lie in the burst.
func (g ofdmGrid) within(b track.Burst, count int) ofdmGrid {
	slack := g.size / 8
	g.first = max(-count/2, -(g.start-b.Start+slack)/g.length)
	g.end = min(g.first+count, (b.End+slack-g.size-g.start)/g.length+1)
	return g
}

// resized keeps the middle of each FFT where it is.
func (g ofdmGrid) resized(size int) ofdmGrid {
	g.start, g.size = g.start-(size-g.size)/2, size
	return g
}

// sliver is the middle of a burst and of its band, at a rate that suits one octave of FFT sizes.
type sliver struct {
	y            []complex128
	origin, step int     // y[i] is at sample origin + i·step
	freq         float64 // that was mixed to zero
	burst        track.Burst
}

// ofdmLead is a grid that is worth a closer look.
type ofdmLead struct {
	ofdmGrid
	sliver   *sliver
	carriers int  // in the sliver
	keyed    bool // the carriers seem to go on and off, and not to keep their size
	score    float64
	mayBeQAM bool // it is likely enough to be worth a second try
}

func (l ofdmLead) bins() []int { return list.Range(-l.carriers/2, l.carriers) }

// scan returns the likeliest grids.
func (o *ofdmSearch) scan() []ofdmLead {
	const (
		sameLength              = 0.02 // leads this near, as a share, would be sharpened into one
		leastScore              = 3.5  // spreads of the score of noise
		steadyLeads, keyedLeads = 6, 2 // that there is time to follow
		qamLeads                = 3    // the best of the steady ones, which are also tried as 16-QAM
	)
	var all []ofdmLead
	for top := 2 * smallestFFT; top <= largestFFT && o.ctx.Err() == nil; top *= 2 {
		all = append(all, o.scanOctave(top)...)
	}
	list.Rank(all, func(o ofdmLead) float64 { return o.score })
	var leads []ofdmLead
	room := map[bool]int{false: steadyLeads, true: keyedLeads}
	for _, l := range all {
		alike := func(m ofdmLead) bool {
			return m.keyed == l.keyed && math.Abs(float64(m.size-l.size)) < float64(l.size)/float64(2*l.carriers) &&
				math.Abs(float64(m.length-l.length)) < sameLength*float64(l.length)
		}
		if l.score > leastScore && room[l.keyed] > 0 && !slices.ContainsFunc(leads, alike) {
			l.mayBeQAM = !l.keyed && room[false] > steadyLeads-qamLeads
			leads = append(leads, l)
			room[l.keyed]--
		}
	}
	return leads
}

// scanOctave tries the FFT sizes from half of top, up to it.
func (o *ofdmSearch) scanOctave(top int) (leads []ofdmLead) {
	const fewestBins = 1.2 // a band that fills hardly more than one has no subcarriers to part
	burst, step := longest(o.burstsFor(top/2)), max(1, top/128)
	// A few empty bins beside the band show the leaks best.
	carriers := func(size int) int {
		if o.real != nil {
			size = min(size, int(float64(size)*(1.25*o.band.Width))+5, size/2)
			return min(scannedCarriers, size)
		}
		return min(scannedCarriers, size, int(1.25*o.band.Width*float64(size))+5)
	}
	symbols := min(40, 600/carriers(top))
	known := int(math.Round(o.known.SamplesPerSymbol))
	if o.band.Width*float64(top) < fewestBins || burst.End-burst.Start < fewestOFDMSymbols*top/2 || known > 0 && (known < top/2 || known > 2*top) {
		return nil
	}
	burst, span := middleOf(burst, symbols*top)
	v := &sliver{burst: burst, origin: burst.Start, step: step, freq: o.band.Centre}
	v.y = dsp.Resample(dsp.Mix(nil, o.wave[v.origin:][:span], -v.freq), 1, step)
	// Level must not matter, even to a float32.
	if v.y = dsp.Scale(v.y, complex(1/math.Sqrt(dsp.Power(v.y)), 0)); !(dsp.Power(v.y) > 0) {
		return nil
	}
	sums := newRunningSums(v.y, 1/float64(8*top/step), float64(carriers(top/2)+4)/float64(top/step))
	for size := top / 2; size <= top && size*fewestOFDMSymbols <= span; size += step {
		if size > top/2 || size == smallestFFT {
			leads = append(leads, v.bestTimings(sums, size, carriers(size), min(len(v.y), symbols*size/step), known)...)
		}
	}
	return leads
}

// runningSums holds a signal's sum so far, after mixing by each of many
// frequencies. The difference of two is a bin of an FFT of any size, anywhere.
type runningSums struct {
	sums    []complex64 // a row for each sample
	spacing float64
	reach   int // columns on each side of zero frequency
}

func newRunningSums(y []complex128, spacing, reach float64) runningSums {
	r := runningSums{spacing: spacing, reach: int(reach/spacing) + 1}
	width := 2*r.reach + 1
	r.sums = make([]complex64, (len(y)+1)*width)
	sums, phases, turns := make([]complex128, width), slices.Repeat([]complex128{1}, width), dsp.Tone(width, -spacing, 2*math.Pi*spacing*float64(r.reach))
	for i, v := range y {
		row := r.sums[(i+1)*width:][:width]
		for j := range row {
			sums[j] += v * phases[j]
			phases[j] *= turns[j]
			row[j] = complex64(sums[j])
		}
	}
	return r
}

// binSizes slides an FFT of n along, hop samples at a time. Each row has the
// sizes of the bins, and of binSteps-1 more between each and the next.
func (r runningSums) binSizes(n, carriers, from, rows int, hop float64) (sizes [][]float32) {
	columns, width := make([]int, carriers*binSteps), 2*r.reach+1
	for j := range columns {
		columns[j] = min(width-1, max(0, r.reach+int(math.Round((float64(j)/binSteps-float64(carriers/2))/float64(n)/r.spacing))))
	}
	all := make([]float32, rows*len(columns))
	for t := range rows {
		at, row := from+int(float64(t)*hop), all[t*len(columns):][:len(columns)]
		before, after := r.sums[at*width:][:width], r.sums[(at+n)*width:][:width]
		for j, column := range columns {
			v := after[column] - before[column]
			row[j] = float32(math.Sqrt(float64(real(v)*real(v) + imag(v)*imag(v))))
		}
		sizes = append(sizes, row)
	}
	return sizes
}

// bestTimings returns, for one FFT size, the best grid for steady carriers and the best for keyed ones.
func (v *sliver) bestTimings(sums runningSums, size, carriers, span, knownLength int) []ofdmLead {
	n := size / v.step
	from, hop := (len(v.y)-span)/2, max(1, float64(n)/timeSteps)
	rows := int(float64(span-n)/hop) + 1
	const width = 2 * binSteps
	scores := tidiness(sums.binSizes(n, carriers, from, rows, hop))

	// Only the true symbol length meets a tidy FFT again and again.
	best := []ofdmLead{{keyed: false}, {keyed: true}}
	shortest, longest := size, size+size/2
	if knownLength > 0 {
		shortest, longest = max(size-v.step, knownLength), min(longest, knownLength)
	}
	folded := make([]float64, (2*timeSteps+2)*width)
	for length := shortest; length <= longest; length += max(1, size*n/(8*span)) {
		period := float64(length) / float64(v.step) / hop
		sum := folded[:int(math.Ceil(period))*width]
		clear(sum)
		for at := 0.5; int(at) < rows; at += period {
			part := scores[int(at)*width : min(len(scores), int(at)*width+len(sum))]
			floats.Add(sum[:len(part)], part)
		}
		scale := math.Sqrt(period / float64(rows*carriers))
		for i, total := range sum {
			if l := &best[i%width/binSteps]; total*scale > l.score {
				start := v.origin + (from+int(float64(i/width)*hop))*v.step + int(float64(rows)/period/2)*length
				l.score, l.sliver, l.carriers = total*scale, v, carriers
				l.ofdmGrid = ofdmGrid{size: min(size, length), length: length, start: start, freq: v.freq + float64(i%binSteps)/float64(binSteps*size)}
			}
		}
	}
	return best
}

// tidiness gives each row of bin sizes a score for each of the binSteps
// frequencies as steady carriers, and then as keyed ones. With noise, each bin
// adds 0 on average, and a spread of about 1.
func tidiness(sizes [][]float32) []float64 {
	const (
		emptyBelow = 0.4 // of a typical used bin's power
		// Scale and centre a used bin's score; noise misses its RMS size by 0.23, squared.
		missWeight, chanceMiss  = 3.4, 0.78
		keyedWeight, worstKeyed = 10, 0.25 // a keyed bin's scale, and the most that its squared miss may count
	)
	powers, fourth := make([]float64, len(sizes[0])), 0.0
	for _, row := range sizes {
		for j, size := range row {
			p := float64(size * size)
			powers[j] += p
			fourth += p * p
		}
	}
	typical, perLevel := typicalPower(powers), float32(math.Sqrt(floats.Sum(powers)/fourth))
	// A used bin should keep its usual size, and an empty one should have none.
	type aim struct{ scale, size, weight, chance float32 }
	aims := make([]aim, len(powers))
	for j, p := range powers {
		aims[j] = aim{float32(math.Sqrt(float64(len(sizes)) / (p + 1e-3*typical))), 1, missWeight, chanceMiss}
		if p < emptyBelow*typical {
			aims[j] = aim{aims[j].scale, 0, 1, 1}
		}
	}
	scores, mean := make([]float64, 0, len(sizes)*2*binSteps), 0.0
	for _, row := range sizes {
		var steady, keyed [binSteps]float64
		for j, size := range row {
			a := aims[j]
			miss, distance := size*a.scale-a.size, 0.5-math.Abs(float64(size*perLevel-0.5))
			steady[j%binSteps] += float64(a.chance - a.weight*miss*miss)
			keyed[j%binSteps] -= keyedWeight * min(worstKeyed, distance*distance)
		}
		// A lull looks keyed, but does so at every frequency.
		floats.AddConst(-dsp.Mean(keyed[:]), keyed[:])
		mean += dsp.Mean(steady[:]) / float64(len(sizes))
		scores = append(append(scores, steady[:]...), keyed[:]...)
	}
	// One steady carrier is so at every timing.
	for at := 0; at < len(scores) && mean > 0; at += 2 * binSteps {
		floats.AddConst(-mean, scores[at:][:binSteps])
	}
	return scores
}

// typicalPower is the median of the strong ones among two or more powers.
func typicalPower(powers []float64) float64 {
	sorted := slices.Sorted(slices.Values(powers))
	weak, _ := slices.BinarySearch(sorted, sorted[len(sorted)-2]/4)
	return sorted[min(len(sorted)-1, (weak+len(sorted))/2)]
}
