package psk31

import (
	"cmp"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/protocol"
)

const (
	testRate = 2000
	call     = "CQ CQ de N0CALL, the quick brown fox jumps over the lazy dog. 73!"
)

// typed is a transmission: reversals, the text, and a steady carrier.
func typed(text string) string {
	stream := strings.Repeat("0", 32)
	for _, c := range []byte(text) {
		stream += strconv.FormatUint(uint64(words[c]), 2) + "00"
	}
	return stream + strings.Repeat("1", 32)
}

// sender is a transmitter. Its carrier drifts by so many hertz a second.
type sender struct {
	baud, carrier, drift float64
	square               bool
}

// send returns the signal with a second of silence on each side. A reversal follows half a cosine.
func (s sender) send(stream string) []complex128 {
	x, level, baud := make([]complex128, testRate), 1.0, cmp.Or(s.baud, 31.25)
	for k, bit := range stream {
		for {
			t := float64(len(x))/testRate - 1
			through, size := t*baud-float64(k), level
			if through >= 1 {
				break
			}
			if bit == '0' && s.square {
				size = -level
			} else if bit == '0' {
				size *= math.Cos(math.Pi * through)
			}
			x = append(x, cmplx.Rect(size, 2*math.Pi*t*(s.carrier+s.drift*t/2)))
		}
		if bit == '0' {
			level = -level
		}
	}
	return append(x, make([]complex128, testRate)...)
}

// listen adds noise for such an Eb/N0 at 31.25 baud, and reads.
func listen(t testing.TB, x []complex128, ebN0 float64) protocol.Reading {
	t.Helper()
	const power = 0.75 // of the signal, as half of its symbols are reversals
	x = channel.NewNoise[complex128](power*testRate/31.25/dsp.FromDB(ebN0), 1).Process(nil, x)
	frames, err := Standard{}.Frames(t.Context(), protocol.InMemory(x), testRate)
	if err != nil {
		t.Fatal(err)
	}
	return Standard{}.Read(frames)
}

// The code is every word that starts and ends with 1 and has no 00, the shortest first.
func TestVaricodeIsAsPublished(t *testing.T) {
	sorted := slices.Compact(slices.Sorted(slices.Values(words)))
	if len(sorted) != 256 || slices.Max(varicode[:]) != sorted[127] {
		t.Errorf("there are %d words, and ASCII does not have the first 128", len(sorted))
	}
	for _, word := range words {
		if digits := strconv.FormatUint(uint64(word), 2); strings.Contains(digits+"0", "00") {
			t.Errorf("%s cannot be sent", digits)
		}
	}
	for c, want := range map[byte]uint16{' ': 1, 'e': 0b11, 't': 0b101, 'Z': 0b1010101101, 128: 0b1110111101, 143: 0b10101010101, 255: 0b101101011011} {
		if words[c] != want {
			t.Errorf("%q is %b, not %b", c, words[c], want)
		}
	}
}

func TestHardLinks(t *testing.T) {
	for name, s := range map[string]sender{
		"at 0 Hz": {}, "off tune": {carrier: -733.3}, "drifting": {carrier: 500, drift: 0.8}, "keyed hard": {carrier: 200, square: true},
		"clock fast": {baud: 31.5}, "clock slow": {baud: 31}, "PSK63": {baud: 62.5, carrier: 300},
	} {
		// At 12 dB, theory has one bit in ten million wrong.
		for _, ebN0 := range []float64{12, 60} {
			if r := listen(t, s.send(typed(call)), ebN0+dsp.DB(cmp.Or(s.baud, 31.25)/31.25)); r.Text != call || len(r.Packets) != 1 || !r.Sure {
				t.Errorf("%s, at %g dB: got %+v", name, ebN0, r)
			}
		}
	}
}

func TestStationsSideBySideForLongerThanAStretch(t *testing.T) {
	texts := []string{strings.Repeat(call+"\n", 4) + "bye", "Good morning, my name is Zoë", "UR RST 599 599 IN LONDON"}
	x := sender{carrier: 500}.send(typed(texts[0]))
	for i, other := range [][]complex128{dsp.Scale(sender{carrier: 570}.send(typed(texts[1])), 3), sender{carrier: 430}.send(typed(texts[2]))} {
		at := x[(i+1)*12*testRate:]
		copy(at, dsp.Add(at, other))
	}
	if r := listen(t, x, 20); r.Text != strings.Join(texts, "\n") {
		t.Errorf("got %q", r.Text)
	}
}

func TestOtherBitsAreNotClaimed(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	streams := []string{strings.Repeat("0", 300), strings.Repeat("1100", 80), strings.Repeat("10100111000", 30)}
	for i := range 30 {
		stream := []byte(strings.Repeat("0", 32+20*i))
		for n := 32; n < len(stream); n++ {
			if random.IntN(10) < 4+i%4 {
				stream[n] = '1'
			}
		}
		streams = append(streams, string(stream))
	}
	for _, stream := range streams {
		if r := listen(t, sender{carrier: 300}.send(stream), 20); len(r.Packets) > 0 {
			t.Errorf("got %q, worth %.0f", r.Text, r.Evidence-4*float64(len(r.Text)))
		}
	}
}

// One tone of FSK comes and goes with jumps of phase, which could be taken for reversals.
func TestFSKIsNotClaimed(t *testing.T) {
	for i := range 40 {
		x := modem.FSK{SamplesPerSymbol: 44, Deviation: (60 + 2*float64(i)) / testRate}.Modulate(bits.NRZ(testkit.Bits(330, uint64(i))))
		if r := listen(t, x, 40); len(r.Packets) > 0 {
			t.Errorf("got %q", r.Text)
		}
	}
}

func TestAnyWordsArrive(t *testing.T) {
	vocabulary := strings.Fields("thanks for the Report weather is COLD here Antenna 100W dipole")
	testkit.Property(t, func(rt *rapid.T) {
		text := strings.Join(rapid.Permutation(vocabulary).Draw(rt, "words")[:6], " ")
		if r := listen(t, sender{baud: 62.5, carrier: rapid.Float64Range(-800, 800).Draw(rt, "carrier")}.send(typed(text)), 25); r.Text != text {
			rt.Errorf("got %q", r.Text)
		}
	})
}

func TestTextIsWhatAScreenShows(t *testing.T) {
	if got := Text([]byte("\bcat\b\bow\r\ncaf\xe9\x1b\ré")); got != "cow\ncafé\né" {
		t.Errorf("got %q", got)
	}
}

func FuzzText(f *testing.F) {
	f.Add([]byte("a\b\b\xff\x9b\r"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if text := Text(data); !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' }) {
			t.Errorf("got %q", text)
		}
	})
}
