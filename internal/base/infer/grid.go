package infer

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
)

// level is a cluster of stored values that stood for one before they were scaled up and dithered.
type level struct{ low, high float64 }

// levels reads the excerpt as little-endian int16.
func (e Excerpt) levels() (levels []level) {
	const apart = 16 // dither and rounding leave no gap this wide
	var seen [1 << 16]bool
	for _, piece := range e {
		for i := 0; i+1 < len(piece); i += 2 {
			seen[binary.LittleEndian.Uint16(piece[i:])^0x8000] = true
		}
	}
	for value, there := range seen {
		switch v, last := float64(value), len(levels)-1; {
		case !there:
		case last >= 0 && v-levels[last].high < apart:
			levels[last].high = v
		default:
			levels = append(levels, level{v, v})
		}
	}
	return levels
}

// coarseness returns how many bits of each int16 say nothing because the values keep to a grid, as those of
// a narrow converter do after any gain; or 0. Their two bytes then follow each other, and pass for I and Q.
func (e Excerpt) coarseness() float64 {
	const (
		fewestLevels = 5    // of quiet noise that was widened to fill 16 bits, by a gain of about byteStep
		leastLevels  = 16   // at any other gain: fewer may fall in step by chance
		leeway       = 0.03 // of a step, for rounding and dither
		mostly       = 0.9  // clipping puts a level or two off the grid
		narrow       = 0.1  // of a step: the most that dither spreads a level
		byteStep     = 256
		// Below the one the top byte is calm enough to be known, and above the other 8 bits would clip.
		leastGain, mostGain = 32, 1.25 * byteStep
	)
	levels := e.levels()
	if len(levels) < fewestLevels {
		return 0
	}
	gaps := make([]float64, len(levels)-1)
	for i := range gaps {
		gaps[i] = (levels[i+1].low + levels[i+1].high - levels[i].low - levels[i].high) / 2
	}
	slices.Sort(gaps)
	// A few levels may be missing, so the step is the mean of the gaps that are about the median.
	median := gaps[len(gaps)/2]
	var step, single, onGrid float64
	for _, gap := range gaps {
		if steps := math.Round(gap / median); steps >= 1 && math.Abs(gap-steps*median) <= 1+steps*leeway*median {
			if onGrid++; steps == 1 {
				step, single = step+gap, single+1
			}
		}
	}
	step /= single
	widths := list.Map(levels, func(l level) float64 { return l.high - l.low + 1 })
	widest := slices.Max(widths)
	// Noisy bytes of I and Q that lie along a line make a grid too, but then I never wraps round.
	wraps := math.Abs(step-byteStep)*(levels[len(levels)-1].high-levels[0].low)/step > byteStep
	dithered, enough := widest > 1, len(levels) >= leastLevels
	// A plain shift is left to commonStep: it is also what small big-endian numbers look like.
	shifted := math.Abs(step-byteStep) < 1.0/2
	if step < leastGain || step > mostGain || shifted || onGrid < mostly*float64(len(gaps)) ||
		dithered && !(enough && wraps && widest <= narrow*step) || !enough && math.Abs(step-byteStep) > leeway*byteStep {
		return 0
	}
	return math.Log2(step / widest)
}

// topOnlyCarries reports whether every other byte keeps to a few values round 0, and changes mostly when
// the byte before it wraps round. Those are the tops of small int16s: a true Q would move by itself.
func (e Excerpt) topOnlyCarries() bool {
	const (
		small       = 1 << 10 // an int16 whose top has at most eight values
		leastValues = 64      // of the low byte: a signal far stronger than such a Q
	)
	low, top := e.spread(0, 2), e.spread(1, 2)
	values := len(low) - list.Count(low[:], 0)
	var changes, carries int
	for _, piece := range e {
		for i := 4; i+1 < len(piece); i += 2 {
			at := func(back int) float64 { return float64(int16(binary.LittleEndian.Uint16(piece[i-2*back:]))) }
			if math.Abs(at(0)) >= small {
				return false
			}
			if piece[i+1] != piece[i-1] && piece[i+1] != piece[i-3] {
				if changes++; min(math.Abs(at(0)-at(1)), math.Abs(at(0)-at(2))) < math.MaxInt8 {
					carries++
				}
			}
		}
	}
	const mostly = 0.8 // of a Q that is noise, about half the changes pass for carries
	return values >= leastValues && top[0] < 1 && float64(carries) > mostly*float64(changes)
}

// lonePulses reports whether the excerpt is int16 pulses of one sample amid zeros, in many sizes.
// An 8-bit radio has noise between its pulses, and a program that makes up I/Q gives them a length, or one size.
func (e Excerpt) lonePulses() bool {
	const (
		leastSizes = 64
		mostly     = 0.8 // a few fall side by side, or have a low byte of 0; of lone int8s, half would
	)
	sizes, pulses, lone := map[uint16]bool{}, 0.0, 0.0
	for _, piece := range e {
		word := func(at int) uint16 { return binary.LittleEndian.Uint16(piece[at:]) }
		for i := 2; i+3 < len(piece); i += 2 {
			if word(i) == 0 {
				continue
			}
			if pulses++; word(i-2) == 0 && word(i+2) == 0 && piece[i] != 0 {
				sizes[word(i)] = true
				lone++
			}
		}
	}
	return len(sizes) >= leastSizes && lone > mostly*pulses
}

// restsAtZero reports whether most places in the capture have a stretch of zero bytes: the silence of signed numbers.
func (e Excerpt) restsAtZero() bool {
	resting := 0
	for _, piece := range e {
		if bytes.Contains(piece, make([]byte, RawUnit)) && !bytes.Contains(piece, bytes.Repeat([]byte{0xFF}, RawUnit)) { // or it may be clipping
			resting++
		}
	}
	return 2*resting > len(e)
}
