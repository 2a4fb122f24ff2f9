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
	// So an idle or sync word that is this many bits out of place puts those before it in doubt.
	longestSlip = 3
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
	holds := func(at int, wanted uint32, errors int) bool {
		return at+wordBits <= len(levels) && within(hard(levels[at:]), wanted, errors)
	}
	for more := true; more; start += batchBits {
		aligned, slipped := len(words), false // the words before aligned are known to be in step
		for at := start + wordBits; at < start+batchBits && at+wordBits <= len(levels); at += wordBits {
			w := decode(levels[at:])
			if w.start = at; w.bits == idleWord {
				w.odds, aligned = max(w.odds, leastOdds), len(words)+1 // it is the likeliest before it is heard
			}
			if !(w.odds >= leastOdds && w.mended <= mostMended) || isBare(w.bits) {
				w.odds = 0
			}
			words = append(words, w)
			for slip := 1; slip <= longestSlip; slip++ {
				slipped = slipped || holds(at-slip, idleWord, syncAnywhere) || holds(at+slip, idleWord, syncAnywhere)
			}
			for i := aligned; slipped && i < len(words); i++ {
				words[i].odds = 0
			}
		}
		more = holds(start+batchBits, syncWord, syncExpected)
		for slip := -longestSlip; slip <= longestSlip && !more; slip++ {
			for i := aligned; i < len(words) && holds(start+batchBits+slip, syncWord, syncExpected); i++ {
				words[i].odds = 0
			}
			// If codewords go on, it was the sync word that was lost, and with it the end of the last page.
			if at := start + batchBits + wordBits + slip; at+wordBits <= len(levels) && !isBare(hard(levels[at:])) && syndrome(hard(levels[at:])) == 0 {
				words[len(words)-1].odds = 0
			}
		}
	}
	return words
}

// isBare is true of all zeros and all ones. Both are codewords, but a bare carrier gives them.
func isBare(word uint32) bool { return word == 0 || ^word == 0 }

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
		// An address alone has only its neighbours to vouch for it.
		vouched := address.odds >= 2*leastOdds && (i == 0 || words[i-1].odds > 0) && (end < len(words) || address.mended == 0)
		if !ended || fields == nil && !vouched {
			continue
		}
		frames = append(frames, protocol.Frame{Data: pack(address.field(), i%batchWords/2, fields),
			Start: float64(address.start), End: float64(words[end-1].start + wordBits)})
	}
	return frames
}
