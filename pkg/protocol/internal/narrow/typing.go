package narrow

import (
	"cmp"
	"context"
	"encoding/hex"
	"math"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/protocol"
)

// With no checksum, only the worth of its letters vouches for typing. These are in bits.
const (
	// SearchCost is what a burst must be worth: some thousands of places and settings are tried.
	SearchCost = 14
	sureWorth  = 40 // beyond that cost: as much as a frame's sync word and CRC
	textWorth  = 4  // for each character: any reading of the same text as bytes would claim as much
)

// Letter is one character of a keyboard mode.
type Letter struct {
	Code       byte
	Start, End float64 // seconds into the stretch
	Worth      float64 // bits by which it is likelier as typing than by chance
}

// Burst is what one station typed without a break. It has at least one letter.
type Burst struct {
	Letters       []Letter
	Carrier, Baud float64
	Shift         float64 // of FSK, in hertz: negative if mirrored
}

// Worth adds up that of the letters.
func (b Burst) Worth() (total float64) {
	for _, l := range b.Letters {
		total += l.Worth
	}
	return total
}

// Codes returns those of the letters.
func (b Burst) Codes() []byte { return list.Map(b.Letters, func(l Letter) byte { return l.Code }) }

// Overlaps is true of bursts that share some time.
func (b Burst) Overlaps(other Burst) bool {
	return b.Letters[0].Start < other.end() && other.Letters[0].Start < b.end()
}

func (b Burst) end() float64 { return b.Letters[len(b.Letters)-1].End }

// repeats is true if b has most of the letters of other, at the same times, as its harmonics and images do.
func (b Burst) repeats(other Burst) bool {
	same := 0
	for _, l := range other.Letters {
		i, _ := slices.BinarySearchFunc(b.Letters, l.Start-1/b.Baud, func(m Letter, t float64) int { return cmp.Compare(m.Start, t) })
		if i < len(b.Letters) && b.Letters[i].Code == l.Code && b.Letters[i].Start < l.Start+1/b.Baud {
			same++
		}
	}
	return 2*same > len(other.Letters)
}

// join adds next to b, if it is the same typing as a later stretch heard it.
func (b *Burst) join(next Burst) bool {
	if next.Baud != b.Baud || math.Abs(next.Carrier-b.Carrier) > b.Baud || !b.Overlaps(next) {
		return false
	}
	// Each is least sure at its own end, so they meet half-way.
	middle := max(b.Letters[0].Start, (next.Letters[0].Start+b.end())/2)
	b.Letters = slices.DeleteFunc(b.Letters, func(l Letter) bool { return l.Start > middle })
	end := b.end()
	b.Letters = append(b.Letters, slices.DeleteFunc(next.Letters, func(l Letter) bool { return (l.Start+l.End)/2 < end })...)
	return true
}

// Typing is a [protocol.Receiver] made of hear, which returns a stretch's bursts, the strongest
// first. A frame's Data is a burst's codes, and its Detail is what describe makes of the burst.
func Typing[D any](ctx context.Context, x protocol.Source, rate, lowestRate float64, hear func(Stretch) ([]Burst, error), describe func(Burst) D) ([]protocol.Frame, error) {
	var bursts []Burst
	err := Scan(ctx, x, rate, lowestRate, func(s Stretch) ([]Burst, error) {
		heard, err := hear(s)
		for _, b := range heard {
			for i := range b.Letters {
				b.Letters[i].Start += s.Start
				b.Letters[i].End += s.Start
			}
		}
		return list.Distinct(heard, len(heard), Burst.repeats), err
	}, func(next Burst) {
		for i := range slices.Backward(bursts) {
			if bursts[i].join(next) {
				return
			}
		}
		bursts = append(bursts, next)
	})
	list.Rank(bursts, func(b Burst) float64 { return -b.Letters[0].Start })
	return list.Map(bursts, func(b Burst) protocol.Frame {
		return protocol.Frame{Data: b.Codes(), Start: b.Letters[0].Start, End: b.end(), Carrier: b.Carrier, Mirrored: b.Shift < 0, Detail: describe(b)}
	}), err
}

// Read fills in r's packets, text and evidence. open gives a frame's text, a few words on how it came, and its worth.
func Read(r protocol.Reading, frames []protocol.Frame, open func(protocol.Frame) (text, how string, worth float64)) protocol.Reading {
	var texts []string
	surest := 0.0
	for _, f := range frames {
		text, how, worth := open(f)
		if text = strings.TrimSpace(text); text != "" && !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
		r.Packets = append(r.Packets, protocol.Packet{Hex: hex.EncodeToString(f.Data), Says: how + ": " + strings.Join(strings.Fields(text), " ")})
		if worth > SearchCost {
			r.Evidence += worth - SearchCost + textWorth*float64(len(text))
			surest = max(surest, worth-SearchCost)
		}
	}
	r.Text, r.Sure = strings.Join(texts, "\n"), surest > sureWorth
	return r
}

// Trim returns what is left of a run once each end has lost the items far weaker than so
// many neighbours. A run that is found by its quality takes in some noise, by luck.
func Trim[T any](run []T, neighbours int, amplitude func(T) float64) []T {
	const weakest = 0.4 // of the median amplitude
	weak := func(level float64, about []float64) bool {
		return level < weakest*list.Median(about)
	}
	levels, start, end := list.Map(run, amplitude), 0, len(run)
	for start < end && weak(levels[start], levels[start:min(end, start+neighbours)]) {
		start++
	}
	for start < end && weak(levels[end-1], levels[max(start, end-neighbours):end]) {
		end--
	}
	return run[start:end]
}
