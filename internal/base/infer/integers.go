package infer

import (
	"math"
	"math/bits"

	"github.com/iqbook/iqbook/internal/base/datatype"
)

var integerTypes = []datatype.Type{
	{Kind: datatype.Signed, Width: 2},
	{Kind: datatype.Unsigned, Width: 1},
	{Kind: datatype.Signed, Width: 1},
	{Kind: datatype.Unsigned, Width: 2},
	{Kind: datatype.Signed, Width: 2, Big: true},
	{Kind: datatype.Unsigned, Width: 2, Big: true},
	{Kind: datatype.Signed, Width: 4},
	{Kind: datatype.Unsigned, Width: 4},
	{Kind: datatype.Signed, Width: 4, Big: true},
	{Kind: datatype.Unsigned, Width: 4, Big: true},
}

// Prices, in bits a number, of what a coder hardly notices and recorders seldom do.
const (
	priceOfUnlikeLanes = 0.8 // I and Q differ, as if one were the low half of the other
	priceOfAlikeHalves = 0.8 // the halves of a number are alike, as if they were I and Q
	priceOfLumpyHalf   = 2   // a low half has a shape of its own, as if it were a signal
	priceOfOffset      = 4   // times the square of the mean
	priceOfRestOnRail  = 1   // wide unsigned numbers fall silent at their lowest, and not halfway up
	priceOfRarity      = 0.2
)

// saving returns how many bits a simple lossless coder would save on the
// excerpt if it took the numbers to be t, less the prices above. Even and odd
// numbers are coded apart, since they may be I and Q. See [Excerpt.coarseness].
func (e Excerpt) saving(t datatype.Type, coarseness float64) float64 {
	onGrid := t.Width == 2 && coarseness > 0
	price := priceOfUnlikeLanes * e.unlikeLanes(t.Width)
	if t.Width > 1 && !onGrid {
		price += priceOfAlikeHalves * (1 - e.unlikeLanes(t.Width/2))
		if e.lumpyLowHalf(t) {
			price += priceOfLumpyHalf
		}
	}
	if t.Big || t.Width > 2 {
		price += priceOfRarity * float64(t.Width)
	}
	offsetPrice := float64(priceOfOffset)
	switch {
	case t.Width == 1 || !e.restsAtZero():
	case t.Kind == datatype.Signed:
		offsetPrice = 0 // what is left without the silence is pulses, which may well have one sign
	default:
		price += priceOfRestOnRail
	}
	pieces := e.values(t)
	step := commonStep(pieces, t.FullScale())
	if onGrid {
		price -= max(0, coarseness-math.Log2(step*t.FullScale()))
	}
	saved := 0.0
	for _, x := range pieces {
		for lane, mean := range laneMeans(x) {
			count := float64((len(x) + 1 - lane) / 2)
			saved += count*(float64(8*t.Width)-price-offsetPrice*square(mean)) - codeLength(x, lane, bestPredictor(x, lane), step)
		}
	}
	return saved
}

// unlikeLanes tells, from 0 to 1, how sure it is that even and odd numbers of
// this width are spread differently. A Q of nothing is common, and does not count.
func (e Excerpt) unlikeLanes(width int) float64 {
	const sure = 0.08 // bits that a byte tells of its lane
	pairs := 0.0
	for _, piece := range e {
		pairs += float64(len(piece) / (2 * width))
	}
	most, dead := 0.0, true
	for offset := range width {
		i, q := e.spread(offset, 2*width), e.spread(width+offset, 2*width)
		most = max(most, i.folded().divergence(q.folded(), pairs))
		dead = dead && (q[0] == 1 || q[0x80] == 1)
	}
	if dead {
		return 0
	}
	return min(1, most/sure)
}

// lumpyLowHalf reports whether the low half of t favours some ranges although
// the high half roams widely, which would sweep a true low half evenly.
func (e Excerpt) lumpyLowHalf(t datatype.Type) bool {
	low, high := t.Width/2-1, t.Width/2
	if t.Big {
		low, high = high, low
	}
	var ranges spread
	total, levels := 0.0, 0
	lows := e.spread(low, t.Width)
	for value := 1; value < 0xFF; value++ { // silence and clipping pile up at the ends
		if lows[value] > 0 {
			levels++
		}
		ranges[value/32] += lows[value]
		total += lows[value]
	}
	for i := range ranges {
		ranges[i] /= total
	}
	return levels > 24 && ranges.entropy() < 2.8 && e.spread(high, t.Width).entropy() > 2.5 && lows.entropy() > 4
}

// commonStep returns the spacing of the values, which is coarse where a
// converter's bits were shifted up to fill a wider integer.
func commonStep(pieces [][]float64, fullScale float64) float64 {
	used := uint64(fullScale) / 128 // the top byte is always taken to be in use
	for _, x := range pieces {
		for _, v := range x {
			used |= uint64(int64(v * fullScale))
		}
	}
	return float64(uint64(1)<<bits.TrailingZeros64(max(used, 1))) / fullScale
}

// codeLength returns the bits needed for every other number from x[lane] on.
// What p fails to predict is taken as logistic noise whose size follows the
// errors, slowly or fast, so that bursts are cheap. A rail takes the whole tail
// beyond it, so that clipping is too, and a run of one value is expected to go on.
func codeLength(x []float64, lane int, p predictor, step float64) float64 {
	const memory = 16
	slow, count := 0.0, 0.0
	for i := lane; i < min(len(x), 2*memory); i += 2 {
		slow += math.Abs(x[i] - p.predict(x, i))
		count++
	}
	slow /= max(count, 1)
	fast, length := slow, 0.0
	for i := lane; i < len(x); i += 2 {
		miss := x[i] - p.predict(x, i)
		chance := func(size float64) float64 {
			scale := max(size/(2*math.Ln2), step/16)
			below, above := logistic((miss-step/2)/scale), logistic((miss+step/2)/scale)
			if x[i] <= -1+step {
				below = 0
			} else if x[i] >= 1-step {
				above = 1
			}
			return above - below
		}
		likelihood := 0.7*chance(slow) + 0.27*chance(fast) + 0.03*step/2 // the last allows for any jump
		repeats := 0.01
		if i >= 6 && x[i-2] == x[i-4] && x[i-4] == x[i-6] {
			repeats = 0.7
		}
		if likelihood *= 1 - repeats; i >= 2 && x[i] == x[i-2] {
			likelihood += repeats
		}
		length -= math.Log2(likelihood)
		fast += (math.Abs(miss) - fast) / 2
		slow += (min(math.Abs(miss), 8*slow+step) - slow) / memory
	}
	return length
}

func logistic(x float64) float64 { return 1 / (1 + math.Exp(-x)) }
