package rtty

import (
	"math"
	"strings"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/protocol/internal/narrow"
)

const (
	characterBits = 1 + dataBits + 1
	fewestKinds   = 5 // of character in a message: a repeating pattern may fit as well, but has fewer
)

// character is five bits between a start and a stop, as they were heard.
type character struct {
	start   int // sample
	code    byte
	on, off [2]float64 // the power of space and of mark, in the bits where each was sent and where it was not
	edges   float64    // the amplitude of the weaker of its start and stop bits
	faint   float64    // the level of its least clear bit: negative if the start or stop is wrong
}

func (l line) character(start int, middles []int) character {
	c := character{start: start, code: l.code(start, middles), faint: math.Inf(1)}
	c.edges = min(l.space[start+middles[0]], l.mark[start+middles[characterBits-1]])
	for i, middle := range middles {
		n, sent := start+middle, c.framed()>>i&1
		tones := [2]float64{l.space[n], l.mark[n]}
		c.on[sent] += tones[sent] * tones[sent]
		c.off[1-sent] += tones[1-sent] * tones[1-sent]
		c.faint = min(c.faint, l.level[n]*(2*float64(sent)-1))
	}
	return c
}

// framed is the code with its start and stop bits.
func (c character) framed() byte { return c.code<<1 | 1<<(characterBits-1) }

// purity is the share of the power that is in the tone that was sent: about 0.8 for noise.
func (c character) purity() float64 {
	on := c.on[0] + c.on[1]
	return on / (on + c.off[0] + c.off[1] + tiny)
}

// bursts returns what was typed on the line, if that is beyond chance.
func (l line) bursts(shift float64) (bursts []narrow.Burst) {
	const (
		pure       = 0.85     // midway between noise and the weakest readable signal
		least, dip = 0.3, 0.4 // a few clear characters; and half a dozen of noise, which end a burst
		far, near  = 41, 9    // characters against which those at an end are judged
	)
	middles := l.middles(characterBits)
	all := list.Map(l.starts(0, len(l.level), dataBits), func(start int) character { return l.character(start, middles) })
	for _, run := range narrow.Runs(list.Map(all, func(c character) float64 { return c.purity() - pure }), least, dip) {
		// First noise goes, and then what straddles the moment when the transmitter came on or went off.
		heard := narrow.Trim(all[run[0]:run[1]], far, func(c character) float64 { return math.Sqrt(c.on[0] + c.on[1]) })
		heard = narrow.Trim(heard, near, func(c character) float64 { return c.edges })
		b := narrow.Burst{Baud: l.baud, Shift: shift}
		for i, c := range heard {
			at := float64(c.start) / toneRate
			b.Letters = append(b.Letters, narrow.Letter{Code: c.code, Start: at, End: at + characterBits/l.baud, Worth: l.worth(heard[max(0, i-2) : i+1])})
		}
		if b.Worth() > narrow.SearchCost && isMessage(b.Codes()) && keyedAtTheBaud(heard) {
			bursts = append(bursts, b)
		}
	}
	return bursts
}

// worth is how many bits the last of up to three characters saves, against random keying.
func (l line) worth(recent []character) float64 {
	const (
		// A character counts for nothing if its faintest bit is unclear, as when cut at the wrong baud, and in full at a level of 1.
		unclear    = 0.1
		spacing    = -0.25 // a level that is not rest
		misfit     = -6    // a wrong start or stop bit, or a space at rest, is rare in real typing
		fits       = 2     // a start bit and a stop bit, where they were expected
		stumbles   = -1    // a short, uneven rest is how characters are fitted to what has none
		evenness   = 0.3   // bits by which a machine's characters may seem to differ in length
		typistRest = 4     // bits: a longer rest is a person's
	)
	last, bit := len(recent)-1, toneRate/l.baud
	c, framing := recent[last], float64(fits)
	if last > 0 {
		before := recent[last-1]
		for n := before.start + int(characterBits*bit); n < c.start-int(bit/2); n++ {
			if l.level[n] < spacing {
				return misfit
			}
		}
		period := float64(c.start-before.start) / bit
		even := last == 1 || math.Abs(period-float64(before.start-recent[0].start)/bit) < evenness
		if !even && period < characterBits+typistRest && math.Abs(math.Remainder(period, 1)) < evenness {
			framing = stumbles
		}
	}
	letter := letters[c.code]
	switch {
	case c.faint < 0:
		return misfit
	// Any square wave repeats itself. But RYRYRY is the customary test.
	case last > 0 && c.code == recent[last-1].code, last > 1 && c.code == recent[0].code && letter != 'R' && letter != 'Y':
		return min(0, framing)
	}
	return (framing + letterWorth(letter)) * math.Sqrt(min(1, max(0, c.faint-unclear)/(1-unclear)))
}

// letterWorth is log2 of how much more often a letter comes in messages than one time in 32.
func letterWorth(letter byte) float64 {
	const common, middling, rare = 0.8, -0.3, -1.5
	switch {
	case strings.IndexByte(" ETAOINSRH", letter) >= 0:
		return common
	case strings.IndexByte("JKQVXZ", letter) >= 0:
		return rare
	}
	return middling
}

// isMessage is false of a pattern, unless that is the customary test.
func isMessage(codes []byte) bool {
	return list.Kinds(codes) >= fewestKinds || strings.Contains(Text(codes, false), "RYRYRY")
}

// keyedAtTheBaud is false of Morse, which has one tone, and of slower keying, which has no lone bits.
func keyedAtTheBaud(heard []character) bool {
	const (
		contrast = 2   // each tone's power in all the bits where it is sent, over that where it is not
		lone     = 0.5 // of the characters: four in five of a message's have a bit unlike both its neighbours
	)
	var on, off, sent [2]float64
	withLone := 0.0
	for _, c := range heard {
		wire := uint(c.framed())<<1 | 1 | 1<<(characterBits+1) // with mark on both sides
		if changes := (wire ^ wire>>1) & (1<<(characterBits+1) - 1); changes&(changes>>1) != 0 {
			withLone++
		}
		for i := range characterBits {
			sent[c.framed()>>i&1]++
		}
		for tone := range on {
			on[tone], off[tone] = on[tone]+c.on[tone], off[tone]+c.off[tone]
		}
	}
	return withLone > lone*float64(len(heard)) && on[0]*sent[1] > contrast*off[0]*sent[0] && on[1]*sent[0] > contrast*off[1]*sent[1]
}

// readsAsASCII is true if the line gives text as 8N1 during a burst. A small letter with rest
// after it is also two good characters of five bits, and 11 bits at 75 baud last as long as 7.3 at 50.
func (l line) readsAsASCII(b narrow.Burst) bool {
	const width, rival = 8, 0.3 // of the burst's worth: one of so many readings may be a little like text by luck
	middles := l.middles(width + 2)
	reach := middles[width+1] + middles[0]
	starts := l.starts(max(0, int(b.Letters[0].Start*toneRate)-reach), min(len(l.level), int(b.Letters[len(b.Letters)-1].End*toneRate)+reach), width)
	text := list.Map(starts, func(start int) byte { return l.code(start, middles) })
	return list.Kinds(text) >= fewestKinds && bits.TextScore(text) > rival*b.Worth()
}
