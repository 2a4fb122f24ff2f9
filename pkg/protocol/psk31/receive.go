package psk31

import (
	"math"
	mathbits "math/bits"
	"math/cmplx"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol/internal/bpsk"
	"github.com/iqbook/iqbook/pkg/protocol/internal/narrow"
	"github.com/iqbook/iqbook/pkg/track"
)

const oversampling = 4

// pulse is a symbol's shape: a raised cosine, two symbols long.
var pulse = []float64{0.146, 0.5, 0.854, 1, 0.854, 0.5, 0.146}

// symbol is one bit, as it was heard.
type symbol struct {
	time, offset float64 // seconds; and hertz from the band's centre
	size         float64
	evenness     float64    // 1 if it is as large as the last, and less if not
	turn         complex128 // from the last symbol, of size 1: -1 for a 0, and 1 for a 1
}

// demodulate takes a band at four samples a symbol.
func demodulate(x []complex128, baud float64) []symbol {
	const (
		levelReach                 = 16 * oversampling
		clockTolerance, clockReach = 0.01, 48 // sound cards differ; and symbols
		spill                      = 1.0 / 6  // of a symbol into each neighbour, after the matched filter
	)
	_, offsets := bpsk.FrequencyTrellis{Reach: 0.35, Memory: 8, StepCost: 1, JumpCost: 8}.Follow(x)
	tuned, phase := make([]complex128, len(x), len(x)+len(pulse)), 0.0
	for n, v := range x {
		tuned[n], phase = v*cmplx.Rect(1, -phase), phase+2*math.Pi*offsets[n]
	}
	matched := dsp.Filter(tuned[:len(x)+len(pulse)/2], pulse)[len(pulse)/2:]
	level, _ := dsp.AGC(matched, levelReach)
	var symbols []symbol
	last := 0i
	for _, at := range track.OerderMeyr(level, nil, clockTolerance, clockReach) {
		if !(at >= 0 && at < float64(len(x))) {
			continue
		}
		v := dsp.Interpolate(matched, at) - spill*(dsp.Interpolate(matched, at-oversampling)+dsp.Interpolate(matched, at+oversampling))
		s := symbol{time: at / (oversampling * baud), offset: offsets[int(at)] * oversampling * baud, size: min(cmplx.Abs(v), cmplx.Abs(last))}
		if s.size > 0 {
			s.turn = v * cmplx.Conj(last) / complex(cmplx.Abs(v)*cmplx.Abs(last), 0)
			s.evenness = 2 * cmplx.Abs(v) * cmplx.Abs(last) / (dsp.AbsSquared(v) + dsp.AbsSquared(last))
		}
		symbols, last = append(symbols, s), v
	}
	return symbols
}

// receive returns what was typed in a band, if that is beyond chance.
func receive(x []complex128, centre, baud float64) (bursts []narrow.Burst) {
	const (
		// The cosine of twice a turn is 0 on average for noise, and 0.5 for the weakest readable signal.
		clean      = 0.3
		least, dip = 12, 16 // a few clear characters; and over a second of noise, which ends a burst
		neighbours = 48
		even       = 0.86 // noise has π/4, one tone of FSK less, and the weakest readable signal 0.9
		// A pattern gives few kinds of character, or mostly one. Even spaces are under a third of a text.
		kinds, mostAlike = 4, 0.35
	)
	symbols := demodulate(x, baud)
	for _, run := range narrow.Runs(list.Map(symbols, func(s symbol) float64 { return real(s.turn*s.turn) - clean }), least, dip) {
		heard := narrow.Trim(symbols[run[0]:run[1]], neighbours, func(s symbol) float64 { return s.size })
		if dsp.Mean(list.Map(heard, func(s symbol) float64 { return s.evenness })) < even {
			continue
		}
		b := narrow.Burst{Letters: spell(heard), Baud: baud, Carrier: centre + dsp.Mean(list.Map(heard, func(s symbol) float64 { return s.offset }))}
		if _, copies := list.Commonest(b.Codes()); list.Kinds(b.Codes()) < kinds || float64(copies) > mostAlike*float64(len(b.Letters)) {
			continue
		}
		// What the bytes cost as text is shared among them.
		text := []byte(Text(b.Codes()))
		const byteBits, controlBits = 8, 6 // a backspace or a return costs about as much as a letter
		cost := byteBits*float64(len(text)) - bits.TextScore(text) + controlBits*float64(max(0, len(b.Letters)-len(text)))
		for i := range b.Letters {
			b.Letters[i].Worth -= cost / float64(len(b.Letters))
		}
		if b.Worth() > narrow.SearchCost {
			bursts = append(bursts, b)
		}
	}
	return bursts
}

// spell returns the characters that have 00 on both sides. Each is worth the bits that it takes, with the idling before it.
func spell(symbols []symbol) (letters []narrow.Letter) {
	const (
		gap        = 2
		longest    = 12 // bits in a word
		idle       = 12 // zeros: so many do not come by chance, though any square wave has them
		idleWorth  = 10 // once, for the idling that starts a transmission
		pauseWorth = -5 // random bits have a few more zeros after every other word, and typing seldom does
	)
	word, first, zeros, before := 0, 0, 0, 0
	for n, s := range symbols {
		if real(s.turn) >= 0 {
			if word == 0 {
				first, before = n, zeros
			}
			word, zeros = min(word<<(min(zeros, 1)+1)|1, 1<<longest), 0
			continue
		}
		if zeros++; zeros != gap || word == 0 {
			continue
		}
		if code := slices.Index(words, uint16(word)); code >= 0 && before >= gap {
			l := narrow.Letter{Code: byte(code), Start: symbols[first-1].time, End: s.time, Worth: float64(mathbits.Len(uint(word)) + gap)}
			if before >= idle && len(letters) == 0 {
				l.Worth += idleWorth
			} else if before > gap && before < idle {
				l.Worth += pauseWorth
			}
			letters = append(letters, l)
		}
		word = 0
	}
	return letters
}
