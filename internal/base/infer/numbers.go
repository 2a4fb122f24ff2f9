package infer

import (
	"cmp"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/datatype"
)

// RawUnit is the unit for an excerpt of unknown format: one sample of the widest.
const RawUnit = 16

// Verdict is what the content says of how its numbers are stored.
type Verdict struct {
	// Fits lists the readings that fit about equally well, the best first. It is
	// empty for silence, for random bytes, and for a file that is too short.
	Fits []datatype.Type
	// Also is a rare reading that the bytes cannot rule out, or zero: integers
	// whose Q is always 0 are also big-endian ones of twice the width.
	Also datatype.Type

	excerpt Excerpt
	plain   bool                      // the evidence could overrule a name
	savings map[datatype.Type]float64 // of each integer reading, in bits
}

// Floats is the quick first step of [Excerpt.Numbers]: nothing fits unless a float does.
func (e Excerpt) Floats() Verdict {
	v := Verdict{excerpt: e}
	for _, t := range floatTypes {
		if count := e.countFloats(t); (count.believable() || e.oddlyScaled(t, count)) && !e.halvesAreNumbers(t) {
			v.Fits, v.plain = []datatype.Type{t}, count.ordinary >= 32 && (!t.Big || !e.fewLevels())
			break
		}
	}
	return v
}

// Numbers judges how the numbers are stored. Floats give themselves away by
// their exponents. Among integers, the right reading is the one that makes
// the signal easiest to predict, and so would compress it best.
func (e Excerpt) Numbers() Verdict {
	v := e.Floats()
	if v.Fits != nil {
		return v
	}
	ranked := slices.Clone(integerTypes)
	v.savings = map[datatype.Type]float64{}
	coarseness := e.coarseness()
	if coarseness > 0 || e.topOnlyCarries() || e.lonePulses() {
		ranked = slices.DeleteFunc(ranked, func(t datatype.Type) bool { return t.Width == 1 || t.Width == 2 && t.Big })
	}
	for _, t := range ranked {
		v.savings[t] = e.saving(t, coarseness)
	}
	slices.SortStableFunc(ranked, func(a, b datatype.Type) int { return cmp.Compare(v.savings[b], v.savings[a]) })
	best := v.savings[ranked[0]]
	if best < leastSaving {
		return v
	}
	lead := leastLead + leastShare*best
	if e.fewLevels() {
		lead += 4 * leastShare * best
	}
	for _, t := range ranked {
		if best-v.savings[t] < lead || e.signIsOpen(ranked[0], t) {
			v.Fits = append(v.Fits, t)
		}
	}
	if t := ranked[0]; t.Kind == datatype.Signed && (t.Width == 1 || t.Width == 2 && t.Big) && e.spread(t.Width, 2*t.Width)[0] == 1 {
		v.Also = datatype.Type{Kind: t.Kind, Width: 2 * t.Width, Big: true}
	}
	v.plain = best > 20*leastSaving && !e.fewLevels()
	return v
}

const (
	leastSaving = 12   // bits: less than this comes by chance
	leastLead   = 6    // bits by which a reading must beat another
	leastShare  = 0.02 // and by what share of its saving
	plainLead   = 0.5  // bits a byte by which it must beat a name
)

// Contradicts reports whether the content is plainly not t, whether or not something else fits.
func (v Verdict) Contradicts(t datatype.Type) bool {
	if t.Kind == datatype.Float && v.excerpt.countFloats(t).absurd() {
		return true
	}
	if !v.plain || slices.ContainsFunc(v.Fits, t.SameNumbers) || v.Also.SameNumbers(t) {
		return false
	}
	switch best := v.Fits[0]; {
	case best.Kind == datatype.Float:
		if t.Kind == datatype.Float {
			return !v.excerpt.countFloats(t).believable() || !v.excerpt.fewLevels()
		}
		return t.Width < 4 // a strong, steady int32 can pass for a float
	case t.Kind == datatype.Float:
		count := v.excerpt.countFloats(t)
		return 2*count.vanishing > count.total()
	case t.Width == 2 && !t.Big && t.Kind == datatype.Signed && v.excerpt.spread(1, 2)[0] == 1:
		return false // small int16s of one sign, or int8s whose Q is 0
	case t.Width == best.Width && t.Big == best.Big && v.excerpt.clippedHard(t):
		return false
	default:
		return v.savings[best]-v.savings[t.Paired(false)] > min(plainLead*float64(v.excerpt.size()), 0.5*v.savings[best])
	}
}

// Upholds reports whether the content is a sound signal as the integers t, though it passes for floats:
// a steady tone of a few samples a cycle can. It is for a statement that counts for more than a name.
func (v Verdict) Upholds(t datatype.Type) bool {
	const padded = 0.9 // so many zeros in the lowest byte are of floats that were made from integers
	if t.Kind == datatype.Float || len(v.Fits) == 0 || v.Fits[0].Kind != datatype.Float || v.excerpt.spread(0, v.Fits[0].Width)[0] > padded {
		return false
	}
	const leastBits = 3 // saved of each byte; the noisy mantissas of true floats allow under 2
	return v.excerpt.saving(t, 0) > leastBits*float64(v.excerpt.size())
}

// signIsOpen reports whether other is best with the opposite signedness, and
// nothing tells them apart. The wrong one shows by jumping from rail to rail as
// the signal crosses zero, so a signal that stays away from zero fits both.
func (e Excerpt) signIsOpen(best, other datatype.Type) bool {
	// Wide unsigned numbers are too rare to stand against signed ones that fit better.
	if best.Width != other.Width || best.Big != other.Big || best.Width > 1 && best.Kind == datatype.Signed {
		return false
	}
	var nearZero, count int
	for _, x := range e.values(best) {
		for _, v := range x {
			if math.Abs(v) < 0.1 {
				nearZero++
			}
		}
		count += len(x)
	}
	return nearZero*200 < count
}

// clippedHard reports whether the numbers, read as t, pile up on both rails and
// not beside them. With the opposite signedness that passes for a faint signal.
func (e Excerpt) clippedHard(t datatype.Type) bool {
	var count, low, high, beside int
	step := 1 / t.FullScale()
	for _, x := range e.values(t) {
		for _, v := range x {
			switch v {
			case -1:
				low++
			case 1 - step:
				high++
			case -1 + step, 1 - 2*step:
				beside++
			}
		}
		count += len(x)
	}
	return 20*min(low, high) > count && 10*beside < low+high
}
