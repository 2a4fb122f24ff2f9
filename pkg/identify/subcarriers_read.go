package identify

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

// cells demodulates at the full rate. The mixer's phase is zero at symbol 0.
func (o *ofdmSearch) cells(g ofdmGrid, carriers []int) [][]complex128 {
	link := modem.OFDM{Size: g.size, Prefix: g.length - g.size, Carriers: carriers}
	from := g.start + g.first*g.length - link.Prefix
	x := padded(o.wave, from, from+(g.end-g.first)*g.length)
	points := link.Demodulate(dsp.Mix(x, x, -g.freq))
	return slices.Collect(slices.Chunk(dsp.Scale(points, cmplx.Rect(1, 2*math.Pi*g.freq*float64(g.start-from))), len(carriers)))
}

// everyCarrier lists the bins once each, from the widest gap in the spectrum round to it again.
func (o *ofdmSearch) everyCarrier(g ofdmGrid) []int {
	size := float64(g.size)
	if o.real != nil {
		first := int(math.Ceil(0.25 - g.freq*size))
		return list.Range(first, max(2, int(math.Floor(size/2-0.25-g.freq*size))-first+1))
	}
	all := list.Range(int(math.Ceil(-size/2-0.25-g.freq*size)), g.size)
	powers := columnPowers(o.cells(g, all))
	least, gap, widest, first := 0.3*typicalPower(powers), 0, 1, all[0]
	for i := range 2 * g.size {
		if gap++; powers[i%g.size] > least {
			gap = 0
		} else if gap > widest {
			widest, first = gap, all[0]+i-gap/2
		}
	}
	if widest == 1 { // at most an empty DC, which goes in the middle
		if holes := slices.DeleteFunc(slices.Clone(all), func(k int) bool { return powers[k-all[0]] > least }); len(holes) > 0 {
			first = list.Best(holes, func(k int) float64 { return -math.Abs(g.freq*size + float64(k)) }) - g.size/2
		}
	}
	// A whole cycle a sample is no different, so the band may be kept round the grid's frequency.
	return list.Range(first-g.size*int(math.Floor(float64(first+g.size-1)/size)), g.size)
}

// follow takes a lead to exact numbers, or finds that it is false.
func (o *ofdmSearch) follow(l ofdmLead) (cellFit, bool) {
	hold, coarse := o.known.SamplesPerSymbol > 0, l.within(l.sliver.burst, 48)
	if coarse.end-coarse.first < fewestOFDMSymbols-1 {
		return cellFit{}, false
	}
	r := l.lockedAt(l.sharpened(coarse, hold, func(cells [][]complex128) float64 { return untidiness(cells, l.keyed) }), binAlphabets[:4])
	if r.gain() < goodGain && l.mayBeQAM { // whose three sizes can mislead that
		r = list.Best([]cellFit{r, l.lockedAt(l.sharpened(l.nearestRings(coarse), hold, offRings), binAlphabets[3:4])}, cellFit.gain)
	}
	if r.gain() < promisingGain || !r.isVaried() {
		return r, false
	}
	g := r.withLength()
	if 2*g.size < g.length || g.size < smallestFFT {
		return r, false
	}
	if o.band.Width*float64(g.size) > scannedCarriers { // the far carriers tell the size best
		g = o.withExactSize(g, l.keyed)
	}
	all := o.everyCarrier(g)
	wide := strongCarriers(g, all, o.cells(g, all), l.usedShare())
	if wide.isSparse() {
		return r, false
	}
	wide.alphabet = r.alphabet
	if r = o.retimed(o.reread(wide, g)); r.gain() < 0 {
		return r, false
	}
	r = o.retimed(o.polished(r))
	return r, r.gain() > followedGain && r.isVaried()
}

// isSparse is true of a few tones with nothing between them. Nearly every start fits those, and each is slow to try.
func (r cellFit) isSparse() bool {
	const mostApart = 32 // bins, on average
	count := len(r.carriers)
	return count < 2 || r.carriers[count-1]-r.carriers[0] > mostApart*count
}

// lockedAt returns the best fit of these alphabets to the sliver, or of OOK if it seems keyed.
func (l ofdmLead) lockedAt(g ofdmGrid, alphabets []binAlphabet) cellFit {
	r := strongCarriers(g, l.bins(), l.cells(g), l.usedShare())
	if len(r.carriers) < fewestSubcarriers {
		return cellFit{}
	}
	if l.keyed {
		alphabets = binAlphabets[4:]
	}
	// A prefix leaves room for the length to be out.
	reach := 2*math.Pi*(0.1+float64(g.length-g.size)/float64(g.size))/float64(len(r.cells)) + math.Pi/float64(g.size)
	best := cellFit{}
	for _, alphabet := range alphabets {
		if best.gain() < rightAlphabetGain {
			best = list.Best([]cellFit{r.locked(alphabet, reach), best}, cellFit.gain)
		}
	}
	return best
}

// usedShare is the least power that a carrier in use has, as a share of the usual.
func (l ofdmLead) usedShare() float64 {
	if l.keyed {
		return 0.15
	}
	return 0.33
}

// withLength returns the grid whose length leaves the least drift.
func (r cellFit) withLength() ofdmGrid {
	g := r.ofdmGrid
	g.length = max(smallestFFT, g.length-int(math.Round(r.drift*float64(g.size)/(2*math.Pi))))
	return g.resized(min(g.size, g.length))
}

func (o *ofdmSearch) withExactSize(g ofdmGrid, keyed bool) ofdmGrid {
	sizes := list.Range(g.size-g.size/150-1, 2*(g.size/150)+3)
	sizes = slices.DeleteFunc(sizes, func(size int) bool { return size > g.length })
	few := g
	few.first, few.end = max(g.first, -4), min(g.end, 4)
	carriers := o.everyCarrier(few.resized(sizes[0]))
	return g.resized(list.Best(sizes, func(size int) float64 { return -untidiness(o.cells(few.resized(size), carriers), keyed) }))
}

// reread locks afresh on another grid.
func (o *ofdmSearch) reread(r cellFit, g ofdmGrid) cellFit {
	r.ofdmGrid, r.cells = g, o.cells(g, r.carriers)
	return r.locked(r.alphabet, 0)
}

// brief returns as much of a fit's grid as a search needs.
func (r cellFit) brief() ofdmGrid {
	g, half := r.ofdmGrid, max(3, 600/len(r.carriers))
	g.first, g.end = max(g.first, -half), min(g.end, half)
	return g
}

// polished moves the size and the frequency to where the carriers leak least.
func (o *ofdmSearch) polished(r cellFit) cellFit {
	const (
		wide           = 4 * scannedCarriers // carriers; across so many, a size that was a sample out would not have fitted
		usualSizeBonus = 5                   // log odds, over all the cells
		nearParts      = 20                  // a usual size must lie within one of so many parts
	)
	g, span := r.brief(), r.carriers[len(r.carriers)-1]-r.carriers[0]+1
	cost := func(g ofdmGrid) float64 {
		if g.size < span {
			return math.Inf(1)
		}
		return -o.reread(r, g).gain()
	}
	for _, share := range []float64{1. / 16, 1. / 48, 1. / 150} {
		by := max(1, int(2*share*float64(g.size)/float64(span)))
		g = descend(g, cost, func(g ofdmGrid, way int) []ofdmGrid {
			higher := g
			higher.freq += float64(way) * share / float64(g.size)
			if span > wide {
				return []ofdmGrid{higher}
			}
			return []ofdmGrid{higher, g.resized(min(g.length, g.size+way*by))}
		})
	}
	// With few carriers, noise hides the last few samples of the size. A usual one is likelier.
	allowed := cost(g) + usualSizeBonus/float64((g.end-g.first)*len(r.carriers))
	for _, size := range []int{g.length, 1 << int(math.Round(math.Log2(float64(g.size))))} {
		if size > g.length || nearParts*max(size-g.size, g.size-size) >= g.size {
			continue
		}
		sameEnd := g.resized(size)
		sameEnd.start = g.start + g.size - size
		if usual := list.Best([]ofdmGrid{g.resized(size), sameEnd}, func(g ofdmGrid) float64 { return -cost(g) }); cost(usual) < allowed {
			g = usual
			break
		}
	}
	g.first, g.end = r.first, r.end
	return o.reread(r, g)
}

// retimed moves the start to where the slope is zero. A slope that takes each
// carrier from one point to another looks the same, so of those starts it keeps
// the one whose prefix and whose last sample both belong to the symbol.
func (o *ofdmSearch) retimed(r cellFit) cellFit {
	const (
		overreach     = 8   // starts are tried up to one of so many parts of the size, beyond the prefix
		clearlyBetter = 0.1 // gain that an earlier start must add
	)
	spacing := 0
	for _, k := range r.carriers {
		for gap := k - r.carriers[0]; gap != 0; {
			spacing, gap = gap, spacing%gap
		}
	}
	size, prefix := float64(r.size), r.length-r.size
	apart := size / float64(r.alphabet.turns*spacing)
	late := math.Remainder(-r.slope*size/(2*math.Pi), apart)
	starts := []int{r.start + int(math.Round(late))}
	for i := -1.0; late+i*apart < float64(prefix)+size/overreach; i++ {
		if at := late + i*apart; i != 0 && at > -size/overreach {
			starts = append(starts, r.start+int(math.Round(at)))
		}
	}
	g, few := r.ofdmGrid, r.brief()
	if g.start = starts[0]; len(starts) > 1 {
		g.start = list.Best(starts, func(start int) float64 {
			early, due := few, few
			early.start, due.start = start-prefix, start
			return min(o.reread(r, early).gain(), o.reread(r, due).gain())
		})
	}
	due := o.reread(r, g)
	// An echo makes the start seem late, and the FFT then takes in some of the next symbol.
	r = due
	for _, by := range []int{prefix / 8, prefix / 4} {
		if g.start = due.start - by; by > 0 && due.echoes > 0 {
			if early := o.reread(due, g); early.gain() > r.gain()+clearlyBetter {
				slope := due.slope - 2*math.Pi*float64(by)/size
				early.slope = slope + math.Remainder(early.slope-slope, 2*math.Pi*apart/size)
				r = early.settled(0)
			}
		}
	}
	return r
}

// withEveryCarrier looks again at which bins are in use, now that the noise is known.
func (o *ofdmSearch) withEveryCarrier(r cellFit) cellFit {
	burst := longest(o.burstsFor(r.length))
	all, g := o.everyCarrier(r.ofdmGrid), r.ofdmGrid
	if r.alphabet.name == OOK { // a carrier may be on but seldom
		g = g.within(burst, 64)
	}
	cells := o.cells(g, all)
	cells = cells[min(1, len(cells)-1):] // a training symbol may use others
	powers, rows := columnPowers(cells), float64(len(cells))
	weakest := dsp.Power(r.gains) * math.Pow(slices.Min(dsp.Abs(r.alphabet.points)), 2)
	least := max(0.4*weakest, r.noise*(1+5/math.Sqrt(rows)+8/rows))
	if r.alphabet.name == OOK { // once is enough
		least = 0.55 * dsp.Power(r.gains)
		for _, row := range cells {
			for j, v := range row {
				powers[j] = max(powers[j], dsp.AbsSquared(v))
			}
		}
	}
	var used []int
	for j, p := range powers {
		if p > least {
			used = append(used, all[j])
		}
	}
	if len(used) >= fewestSubcarriers && r.alphabet.name == OOK { // the top bit of text is never on
		used = wholeBytes(used, all)
	}
	if len(used) < fewestSubcarriers || slices.Equal(used, r.carriers) {
		return r
	}
	r.carriers = used
	return o.retimed(o.polished(r))
}

// wholeBytes adds the keyed carriers that never came on: those between the
// others, and the first of eight.
func wholeBytes(used, all []int) []int {
	first, count := used[0], used[len(used)-1]-used[0]+1
	whole, dc := list.Range(first-1, count+1), first-1+count/2
	switch {
	case 2*len(used) <= count || count >= len(all):
		return used
	case count%8 == 7:
		return whole
	case count%8 == 0 && !slices.Contains(used, dc):
		return slices.Delete(whole, count/2, count/2+1)
	}
	return used
}
