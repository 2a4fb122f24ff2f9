package casebook

import (
	"bytes"
	"image/png"
	"math"
	"math/bits"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/decode"
	"github.com/iqbook/iqbook/internal/system/terminal"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/track"
)

// What the templates need in order to aim their figures.

// closeUpLength is few enough samples to tell apart.
const closeUpLength = 300

func longest[T any](bursts []T, length func(T) int) int {
	lengths := list.Map(bursts, length)
	return slices.Index(lengths, slices.Max(lengths))
}

func burstLength(b track.Burst) int { return b.End - b.Start }

// CloseUp is the sample of the part at which there is something to see.
func (p *page) CloseUp() int {
	if frames := p.Chain.Data.Frames; len(frames) > 0 && frames[0].End > 0 {
		return max(0, min(int((frames[0].Start+frames[0].End)/2*p.Source.Rate), p.Source.Length-closeUpLength))
	}
	if len(p.Band.Bursts) == 0 {
		return 0
	}
	b, in := p.Band.Bursts[longest(p.Band.Bursts, burstLength)], p.Chain.Signal().Data.Samples
	middle := (b.Start + b.End) / 2
	// A capture with no noise may be flat there, so go on to its next edge.
	const longestFlat = 1 << 16
	if x, err := in.Part(middle, min(longestFlat, b.End-middle)); err == nil {
		middle += max(0, slices.IndexFunc(x, func(v complex128) bool { return v != x[0] })-1)
	}
	return max(0, min(int(float64(middle)*in.Scale)-closeUpLength/2, p.Source.Length-closeUpLength))
}

// Shown is the stretch of the part that figures draw: all of it, unless it is long.
func (p *page) Shown() span {
	from := max(0, min(p.CloseUp()-decode.MostSamples/2, p.Source.Length-decode.MostSamples))
	return span{from, min(p.Source.Length, from+decode.MostSamples)}
}

// Long reports whether the part is read only as it is needed.
func (p *page) Long() bool { return p.Source.Length > decode.MostSamples }

// Occupied returns the centre and the width of the signal's band, in cycles per sample of the capture.
func (p *page) Occupied() [2]float64 {
	in := p.Chain.Signal().Data.Samples
	return [2]float64{in.Centre + p.Band.Carrier/in.Scale, p.Band.Bandwidth / in.Scale}
}

// Narrowing is the decimation that gives the band about an eighth of the rate.
func (p *page) Narrowing() int {
	return max(1, min(int(1/(8*p.Occupied()[1])), p.Source.Length-p.CloseUp()))
}

// locked is the longest of a receiver's bursts, which the figures show.
type locked struct {
	identify.Lock
	Index    int
	LineSize int // of the spectrum that shows the symbol rate
}

// Example picks it.
func (*stage) Example(locks []identify.Lock) locked {
	const symbolsInLine = 500 // enough for a sharp baud line
	at := longest(locks, func(l identify.Lock) int { return burstLength(l.Burst) })
	return locked{locks[at], at, 1 << bits.Len(uint(min(burstLength(locks[at].Burst), int(symbolsInLine*locks[at].Period))))}
}

// Spread is how many times shorter than half a symbol an average must be to let every tone through.
func (*stage) Spread(tones identify.Tones) int {
	return max(1, int(math.Ceil(1.5*tones.Deviation*float64(tones.Count-1)*tones.Bursts[0].Period)))
}

// LongestRun is the length of the longest pulses and gaps to draw.
func (*stage) LongestRun(k identify.Keying) int {
	switch {
	case k.Clock != nil:
		return int(9*k.Clock.Period) + 1
	case k.Pulses != nil:
		return int(2*max(k.Pulses.Long, k.Pulses.Between)) + 1
	case k.Morse != nil:
		return int(5*k.Morse.Dash) + 1
	}
	return closeUpLength
}

// KeySize is the size of an FFT that parts a keypad's tones.
func (*stage) KeySize(k identify.Keypad) int { return fftSize(k.Rate / 25) }

// Flat reports whether the step's symbols lie on the real axis.
func (s *stage) Flat() bool {
	return !slices.ContainsFunc(s.Made.Symbols, func(burst []complex128) bool { return dsp.Power(dsp.Imag(burst)) > 0 })
}

// Verb prints the message: as it is, unless something in it would not show.
func (p *page) Verb() string {
	if text := string(p.Chain.Data.Message); terminal.Text(text) != text {
		return "%q"
	}
	return "%s"
}

// IsPicture reports whether show.PNG will draw the message.
func (p *page) IsPicture() bool {
	const mostPixels = 50_000_000 // as show.PNG has it
	config, err := png.DecodeConfig(bytes.NewReader(p.Chain.Data.Message))
	if err == nil && config.Width*config.Height <= mostPixels {
		_, err = png.Decode(bytes.NewReader(p.Chain.Data.Message))
		return err == nil
	}
	return false
}
