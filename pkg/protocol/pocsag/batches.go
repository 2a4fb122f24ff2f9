package pocsag

import (
	"math/bits"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol"
)

const (
	batchWords = 16
	batchBits  = (1 + batchWords) * wordBits
	preamble   = 0xaaaaaaaa

	// Wrong bits allowed in a sync word. Noise passes the first once in four million bits,
	// and the second once in 4,000 of the few places where it applies.
	syncAnywhere, syncExpected = 2, 6

	leastOdds  = 9   // 8,000 to 1, as not every rival is tried
	mostMended = 2.6 // two strong bits, but never three
	// The code is cyclic, so once the clock has slipped a bit, each word is within two of a wrong codeword.
	mostMendedInSlip = 0.3
	longestSlip      = 3 // bits
)

func within(a, b uint32, errors int) bool { return bits.OnesCount32(a^b) <= errors }

// deframe returns the pages among levels that may be either way up.
func deframe(levels []float64) (frames []protocol.Frame) {
	var inverse []float64
	var recent uint64
	for end := 1; end <= len(levels); end++ {
		if recent <<= 1; levels[end-1] < 0 {
			recent |= 1
		}
		errors := syncAnywhere
		if before := uint32(recent >> wordBits); within(before, preamble, syncExpected) || within(^before, preamble, syncExpected) {
			errors = syncExpected
		}
		upright, mirrored := levels, within(^uint32(recent), syncWord, errors)
		if end < wordBits || !mirrored && !within(uint32(recent), syncWord, errors) {
			continue
		}
		if mirrored {
			if inverse == nil {
				inverse = dsp.Scale(levels, -1)
			}
			upright = inverse
		}
		words := batches(upright, end-wordBits)
		if !beyondChance(words) {
			continue
		}
		for _, f := range pages(words) {
			f.Mirrored = mirrored
			frames = append(frames, f)
		}
		end, recent = words[len(words)-1].start, 0
	}
	return frames
}

// batches returns the words from the sync word at start, for as long as each batch has its own.
// One that is in doubt has odds of 0.
func batches(levels []float64, start int) (words []word) {
	syncAt := func(at, errors int) bool {
		return at+wordBits <= len(levels) && within(hard(levels[at:]), syncWord, errors)
	}
	for more := true; more; start += batchBits {
		more = syncAt(start+batchBits, syncExpected)
		most := mostMended
		for slip := -longestSlip; slip <= longestSlip && !more; slip++ {
			if syncAt(start+batchBits+slip, syncExpected) {
				most = mostMendedInSlip
			}
		}
		for at := start + wordBits; at < start+batchBits && at+wordBits <= len(levels); at += wordBits {
			w := decode(levels[at:])
			if w.start = at; w.bits == idleWord {
				w.odds = max(w.odds, leastOdds) // it is the likeliest before it is heard
			}
			// A bare carrier gives all zeros or all ones, and both are codewords.
			if !(w.odds >= leastOdds && w.mended <= most) || w.bits == 0 || ^w.bits == 0 {
				w.odds = 0
			}
			words = append(words, w)
		}
	}
	return words
}

// beyondChance is true if there is a second sync word, an idle word, or a run of words that need little mending.
func beyondChance(words []word) bool {
	const leastRun = 4 // a random word is within a bit of a codeword one time in 62
	run := 0
	for _, w := range words {
		if run++; w.odds == 0 || w.mended > mostMended/2 {
			run = 0
		}
		if run == leastRun || w.bits == idleWord && w.odds > 0 {
			return true
		}
	}
	return len(words) > batchWords
}

func (w word) isMessage() bool { return w.bits>>(wordBits-1) == 1 }

// field returns the 20 bits between the first and the check.
func (w word) field() uint32 { return w.bits >> (checkBits + 1) & (1<<fieldBits - 1) }

// pages returns those whose every word is sure, and whose end is.
func pages(words []word) (frames []protocol.Frame) {
	for i, address := range words {
		if address.odds == 0 || address.isMessage() || address.bits == idleWord {
			continue
		}
		end := i + 1
		var fields []uint32
		for ; end < len(words) && words[end].odds > 0 && words[end].isMessage(); end++ {
			fields = append(fields, words[end].field())
		}
		ended := end < len(words) && words[end].odds > 0 || end == len(words) && end%batchWords == 0
		// An address alone has nothing else to vouch for it.
		if !ended || fields == nil && (address.odds < 2*leastOdds || i > 0 && words[i-1].odds == 0) {
			continue
		}
		frames = append(frames, protocol.Frame{Data: pack(address.field(), i%batchWords/2, fields),
			Start: float64(address.start), End: float64(words[end-1].start + wordBits)})
	}
	return frames
}
