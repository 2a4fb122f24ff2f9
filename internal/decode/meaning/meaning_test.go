package meaning

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/modem"
)

// keyed returns bursts of 0s and 1s as symbols on two points.
func keyed(modulation identify.Modulation, low complex128, bursts ...string) received {
	signal := received{Modulation: modulation, Points: modem.Constellation{low, 1}}
	for _, burst := range bursts {
		var symbols []complex128
		for _, digit := range burst {
			symbols = append(symbols, signal.Points[digit-'0'])
		}
		signal.Symbols = append(signal.Symbols, symbols)
	}
	return signal
}

var toManchester = strings.NewReplacer("1", "10", "0", "01").Replace

// The mappings and framings are those of published challenges.
func TestPublishedFormats(t *testing.T) {
	const (
		kevin  = "Hiiii_Kevin"
		rock   = "Its_not_just_a_boulder_its_a_rock"
		pizza  = "Krusty_Krab_pizza_is_the_pizza_for_you_and_me"
		orbit  = "esch{d0ppl3r_efffffect_0n_orb1t}"
		remote = "HTB{RF_H4ck1n6_1s_c00l!!!}"
		week   = "I worked all week on digital communications and all I got was this sequence of ones and zeros."
	)
	bytewise, seven := newSender("BPSK", 0).spell, (&sender{framing: "7H"}).spell
	for _, c := range []struct {
		scheme     string
		table      []complex128
		bits, text string
		noise      float64
		copies     int
	}{
		{"QPSK", []complex128{-1 - 1i, 1 + 1i, 1 - 1i, -1 + 1i}, bytewise(strings.Repeat(kevin, 60)), kevin, 0.35, 60},
		{"BPSK", []complex128{-1, 1}, bytewise(strings.Repeat(rock, 40)), rock, 0.4, 40},
		{"BPSK", []complex128{1, -1}, strings.Repeat("10", 20) + bytewise(strings.Repeat(pizza, 40)), pizza, 0.2, 40},
		{"QPSK", []complex128{-1 - 1i, 1 - 1i, -1 + 1i, 1 + 1i}, bytewise(strings.Repeat(orbit+" | ", 200))[77:], orbit, 0.6, 200},
		{"Manchester", []complex128{0, 1}, bytewise("\xaa\xaa\xaa\xaa\xd3\x91" + remote), remote, 0.1, 1},
		{"QPSK", []complex128{1 + 1i, -1 + 1i, 1 - 1i, -1 - 1i}, strings.Repeat("1100", 16) + "1110101110010000" + seven(week), week, 0, 1},
	} {
		s := newSender(c.scheme, 1)
		for v, point := range c.table {
			if s.table[v] = point; c.scheme == "QPSK" {
				s.table[v] /= math.Sqrt2
			}
		}
		r := read(t.Context(), s.signal(c.noise, c.bits), "")
		if r.Text != c.text || string(r.Payload) != c.text || r.Evidence <= 0 || math.Abs(float64(r.Copies-c.copies)) > 0.03*float64(c.copies) {
			t.Errorf("read %q × %d with %.0f bits, not %q × %d", r.Text, r.Copies, r.Evidence, c.text, c.copies)
		}
		if c.copies == 1 && !slices.Equal(r.Bits, []string{c.bits}) {
			t.Errorf("%q: the bits are %q, not %q", c.text, r.Bits, c.bits)
		}
	}
}

func TestShortMessages(t *testing.T) {
	for n, scheme := range schemes {
		for _, text := range []string{"Hello world", "flag{x7Qz}", "ctf{9f3ab}", "Café au lait, s’il vous plaît"} {
			s := newSender(scheme, uint64(n))
			if r := read(t.Context(), s.signal(0.1, s.spell(text)), ""); r.Text != text {
				t.Errorf("%s: read %q, not %q", scheme, r.Text, text)
			}
		}
	}
}

func TestAGivenPrefixSettlesWhereAFlagStarts(t *testing.T) {
	s := newSender("QPSK", 1)
	signal := s.signal(0.1, s.junk(200)+s.spell("\x00zqx{k3j9a0}")+s.junk(200))
	for prefix, want := range map[string]string{"": "zqx{k3j9a0}", "qx": "qx{k3j9a0}", "qx{": "qx{k3j9a0}", "other": "zqx{k3j9a0}"} {
		if r := read(t.Context(), signal, prefix); r.Text != want {
			t.Errorf("with %q, read %q, not %q", prefix, r.Text, want)
		}
	}
}

func TestLinesThatDifferAreNotVotedIntoOne(t *testing.T) {
	for _, count := range []int{3, 30} {
		var lines []string
		for n := range count {
			lines = append(lines, fmt.Sprintf("Station Kestrel reports temperature %d degrees", 11+7*n%80))
		}
		s, want := newSender("BPSK", 1), strings.Join(lines, "\n")
		if r := read(t.Context(), s.signal(0.1, s.spell(want+"\n")), ""); r.Text != want {
			t.Errorf("read %q, not %q", r.Text, want)
		}
	}
}

func TestVotesAreSoft(t *testing.T) {
	const text = "flag{doubt_counts_for_little}"
	s := newSender("BPSK", 1)
	signal := s.signal(0.1, strings.Repeat(s.spell(text+"\n"), 5))
	for n := range 3 { // three of five copies have one bit just wrong
		signal.Symbols[0][n*8*(len(text)+1)+55] *= -0.1
	}
	if r := read(t.Context(), signal, ""); r.Text != text || r.Copies != 5 {
		t.Errorf("read %q × %d", r.Text, r.Copies)
	}
}

func TestPlainBits(t *testing.T) {
	const data = "0110111001010000110111100010"
	for _, burst := range []string{
		"1011001001011011011", "1011001001011011011011011011011011001", strings.Repeat("10", 400) + data + "1",
		"10101010110100111101010111011101110111011100110001011101010001011101110110111011101",
		"101010101010101010101010101010101100011000100110110001100010011011110100110111000001110110011000111011101111011110100100001001111001100110011100110100100011100111010011111100011",
		"101101010001000010111110111101000111", "111111110100110100010000111101100010000100111000", strings.Repeat("1", 80), "1", "",
	} {
		for _, signal := range []received{keyed(identify.OOK, 0, burst), keyed(identify.FSK, -1, slices.Repeat([]string{burst}, 12)...)} {
			r := read(t.Context(), signal, "")
			if r.Evidence != 0 || r.Text != "" || !slices.Equal(r.Bits, slices.Repeat([]string{burst}, len(signal.Symbols))) {
				t.Errorf("%s gave %q and %q", burst, r.Text, r.Bits)
			}
		}
	}
	// On-off keying hides a first half that is off, and a last.
	sent := []string{data + "1", "1" + data}
	r := read(t.Context(), keyed(identify.OOK, 0, strings.Trim(toManchester(sent[0]), "0"), toManchester(sent[1])), "")
	if !slices.Equal(r.Bits, sent) {
		t.Errorf("Manchester gave %q, not %q", r.Bits, sent)
	}
}

func TestEachBurstsBitsAreTurnedAsItsMessageIs(t *testing.T) {
	s := newSender("QPSK", 3)
	sent := slices.Repeat([]string{preamble + s.spell("flag{turned_each_time}")}, 8)
	if r := read(t.Context(), s.signal(0.1, sent...), ""); !slices.Equal(r.Bits, sent) || r.Copies != 8 {
		t.Errorf("%d copies, with bits %q", r.Copies, r.Bits)
	}
}

func TestAnEndedContextStillGivesBits(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s := newSender("QPSK", 1)
	if r := read(ctx, s.signal(0, s.spell("flag{never_searched_for}")), ""); r.Text != "" || len(r.Bits) != 1 {
		t.Errorf("got %+v", r)
	}
}

// Each byte is a symbol: a point, a burst's end, or no number at all.
func FuzzRead(f *testing.F) {
	for kind := range 8 {
		f.Add(uint8(kind), []byte("\xff\xff\x01\xfe\xff"), "")
		f.Add(uint8(kind), []byte(newSender("BPSK", 0).spell("flag{a} flag{a} fl\x1f\x8b\x08")), "{")
	}
	alphabets := []modem.Constellation{{0, 1}, {-1, 1}, {-1, 0, 1}, circle(4, 0), circle(8, 0), modem.QAM(16), {1, 1}, {1}}
	f.Fuzz(func(t *testing.T, kind uint8, data []byte, prefix string) {
		signal := received{Modulation: identify.ASK, Points: alphabets[kind%8], Symbols: [][]complex128{nil}}
		for _, b := range data {
			switch last := &signal.Symbols[len(signal.Symbols)-1]; b {
			case 0xff:
				signal.Symbols = append(signal.Symbols, nil)
			case 0xfe:
				*last = append(*last, complex(math.NaN(), 0))
			default:
				*last = append(*last, signal.Points[int(b)%len(signal.Points)])
			}
		}
		if r := read(t.Context(), signal, prefix); r.Bits == nil || r.Evidence > 0 != (len(r.Payload) > 0) {
			t.Errorf("got %+v", r)
		}
	})
}

func BenchmarkRead(b *testing.B) {
	for _, scheme := range []string{"BPSK", "QPSK", "16-QAM"} {
		for _, symbols := range []int{2000, 200_000} {
			s := newSender(scheme, 1)
			n := symbols * s.width()
			for _, c := range [][2]string{{"random", s.junk(n)}, {"repeated", strings.Repeat(s.spell(s.flag()), n/100)[:n]}, {"prose", s.spell(s.essay(n / 8))}} {
				signal := s.signal(0.2, c[1])
				b.Run(fmt.Sprint(scheme, "/", symbols, "/", c[0]), func(b *testing.B) {
					for b.Loop() {
						read(b.Context(), signal, "")
					}
				})
			}
		}
	}
}

// essay returns about n characters of words in no order.
func (s *sender) essay(n int) string {
	var b strings.Builder
	for b.Len() < n {
		b.WriteString(s.pick(strings.Fields(s.prose())...) + " ")
	}
	return b.String() + "The end."
}

func TestLongTextIsGivenWhole(t *testing.T) {
	for _, scheme := range []string{"BPSK", "16-QAM"} {
		s := newSender(scheme, 1)
		text := "Words follow. " + s.essay(5000)
		if r := read(t.Context(), s.signal(0.1, preamble+s.spell(text)), ""); r.Text != text {
			t.Errorf("%s: read %d characters of %d: %.200q", scheme, len(r.Text), len(text), r.Text)
		}
	}
}
