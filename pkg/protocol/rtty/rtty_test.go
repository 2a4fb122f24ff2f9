package rtty

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol"
)

const (
	testRate = 3000
	pangram  = "THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG"
)

// element is a time on one tone, in bits.
type element struct {
	mark   bool
	length float64
}

// serial frames characters, each with a rest after it.
func serial(codes []byte, width int, rest func() float64) []element {
	wire := []element{{true, 10}}
	for _, code := range codes {
		wire = append(wire, element{false, 1})
		for i := range width {
			wire = append(wire, element{code>>i&1 == 1, 1})
		}
		wire = append(wire, element{true, rest()})
	}
	return append(wire, element{true, 2})
}

func always(length float64) func() float64 { return func() float64 { return length } }

func typed(text string, rest func() float64) []element {
	codes := []byte(text)
	for i, c := range codes {
		codes[i] = byte(strings.IndexByte(letters, c))
	}
	return serial(codes, dataBits, rest)
}

// sender is a transmitter and its path.
type sender struct {
	baud, centre, shift, ebN0 float64
	gain                      func(mark bool, seconds float64) float64
}

// send returns the signal in noise, with a second of noise on each side.
func (s sender) send(wire []element, seed uint64) []complex128 {
	x, phase, end := make([]complex128, testRate), 0.0, 1.0
	for _, e := range wire {
		tone := s.centre - s.shift/2
		if e.mark {
			tone += s.shift
		}
		for end += e.length / s.baud; float64(len(x)) < end*testRate; phase += 2 * math.Pi * tone / testRate {
			gain := 1.0
			if s.gain != nil {
				gain = s.gain(e.mark, float64(len(x))/testRate)
			}
			x = append(x, cmplx.Rect(gain, phase))
		}
	}
	return channel.NewNoise[complex128](testRate/s.baud/dsp.FromDB(cmp.Or(s.ebN0, 20)), seed).Process(nil, append(x, make([]complex128, testRate)...))
}

func listen(t testing.TB, x []complex128, rate float64) protocol.Reading {
	t.Helper()
	frames, err := Standard{}.Frames(t.Context(), protocol.InMemory(x), rate)
	if err != nil {
		t.Fatal(err)
	}
	return Standard{}.Read(frames)
}

func TestEveryBaudShiftAndRest(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	rests := []func() float64{always(1), always(1.5), always(2), func() float64 { return 1.5 + 12*random.Float64() }}
	for i, baud := range bauds {
		for j, shift := range []float64{85, -170, 170, 425, -850} {
			for k, rest := range rests {
				s := sender{baud: baud * (0.985 + 0.03*random.Float64()), centre: 1600*random.Float64() - 800, shift: shift}
				if r := listen(t, s.send(typed(pangram, rest), uint64(i+j+k)), testRate); r.Text != pangram || r.Baud != baud {
					t.Errorf("%+v, rest %d: got %q at %g baud", s, k, r.Text, r.Baud)
				}
			}
		}
	}
}

func TestTheCustomaryTestIsRead(t *testing.T) {
	text := strings.Repeat("RY", 12)
	if r := listen(t, sender{baud: amateurBaud, shift: 170}.send(typed(text, always(1.5)), 1), testRate); r.Text != text {
		t.Errorf("got %q", r.Text)
	}
}

func TestEachToneMayFadeAway(t *testing.T) {
	s := sender{baud: 50, centre: 700, shift: 450, ebN0: 24, gain: func(mark bool, seconds float64) float64 {
		if mark {
			return math.Sin(seconds)
		}
		return math.Cos(seconds)
	}}
	if r := listen(t, s.send(typed(pangram, always(1.5)), 1), testRate); r.Text != pangram {
		t.Errorf("got %q", r.Text)
	}
}

func TestALongBulletinBesideAnotherStation(t *testing.T) {
	const call = "CQ CQ THIS IS ANOTHER STATION"
	bulletin := strings.Repeat(pangram+"\n", 12) + "END"
	x := sender{baud: 50, centre: -500, shift: 450}.send(typed(bulletin, always(1.5)), 1)
	copy(x[25*testRate:], dsp.Add(x[25*testRate:], sender{baud: amateurBaud, centre: 200, shift: 170, ebN0: 30}.send(typed(call, always(1.5)), 2)))
	if r := listen(t, x, testRate); r.Text != bulletin+"\n"+call || !r.Sure {
		t.Errorf("got %q", r.Text)
	}
}

func TestOtherKeyingIsNotClaimed(t *testing.T) {
	const prose = "Now is the time for all good men to come to the aid of the party"
	random := rand.New(rand.NewPCG(1, 1))
	others := map[string][]element{
		"8N1": serial([]byte(prose), 8, always(1)), "8N2 in capitals": serial([]byte(pangram), 8, always(2)),
		"8N1 by hand": serial([]byte(prose), 8, func() float64 { return 1 + 9*random.Float64() }),
	}
	for range 300 {
		bit := random.IntN(2) == 1
		others["random"] = append(others["random"], element{bit, 1})
		others["Manchester"] = append(others["Manchester"], element{bit, 1}, element{!bit, 1})
		others["square"] = append(others["square"], element{true, 1}, element{false, 1})
		others["Morse"] = append(others["Morse"], element{false, float64(1 + 2*random.IntN(2))}, element{true, float64(1 + 2*(random.IntN(3)/2))})
	}
	for name, wire := range others {
		for i, baud := range []float64{25, 37.5, amateurBaud, 50, 60, 75, 100, 110, 300} {
			s := sender{baud: baud, centre: 500, shift: 200 * float64(i%2*2-1), ebN0: 25}
			if name == "Morse" && i%3 == 0 {
				s.gain = func(mark bool, _ float64) float64 { return map[bool]float64{false: 1}[mark] }
			}
			if r := listen(t, s.send(wire[:min(len(wire), 400)], 1), testRate); len(r.Packets) > 0 {
				t.Errorf("%s at %g baud gave %q, worth %.0f", name, baud, r.Text, r.Evidence-4*float64(len(r.Text)))
			}
		}
	}
}

func TestMinimodemInNoise(t *testing.T) {
	const message, rate = "RYRY CQ DE N0CALL 599 TU, 73 (AND 88)? " + pangram + " 0123456789 $1.50; \"A/B\" - END!", 8000
	if _, err := exec.LookPath("minimodem"); err != nil {
		t.Skip("minimodem is not installed")
	}
	path := filepath.Join(t.TempDir(), "rtty.wav")
	peer := exec.CommandContext(t.Context(), "minimodem", "--tx", "-R", fmt.Sprint(rate), "-f", path, "rtty")
	peer.Stdin = strings.NewReader(message)
	if out, err := peer.CombinedOutput(); err != nil {
		t.Fatal(err, string(out))
	}
	f, err := capture.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = f.Close() }()
	audio, err := f.Real(0, f.Samples)
	if err != nil {
		t.Fatal(err)
	}
	// At an Eb/N0 of 14 dB, theory has two bits in a million wrong.
	for _, ebN0 := range []float64{100, 14} {
		if r := listen(t, dsp.Complex(channel.AddNoise(audio, ebN0-dsp.DB(rate/2/amateurBaud), 1)), rate); r.Text != message {
			t.Errorf("at %g dB, got %q", ebN0, r.Text)
		}
	}
}

func TestShiftsAndLineEnds(t *testing.T) {
	for want, codes := range map[string][]byte{
		"12 12 12 12": {27, 23, 19, 4, 23, 19, 4, 23, 19, 4, 23, 19}, // a weather station
		"12 AS 12":    {27, 23, 19, 4, 3, 5, 4, 27, 23, 19},
		"A\nA\nA+=":   {8, 3, 8, 8, 2, 3, 8, 0, 3, 27, 17, 30},
	} {
		if got := Text(codes, false); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAnyWordsArrive(t *testing.T) {
	words := strings.Fields("WIND NORTH SOUTH EAST GALE SEA ROUGH SHOWERS LATER GOOD STATION REPORT")
	testkit.Property(t, func(rt *rapid.T) {
		text := strings.Join(rapid.Permutation(words).Draw(rt, "words")[:5], " ")
		s := sender{baud: 100, centre: rapid.Float64Range(-900, 900).Draw(rt, "centre"), shift: rapid.Float64Range(85, 850).Draw(rt, "shift")}
		if r := listen(t, s.send(typed(text, always(1.5)), 1), testRate); r.Text != text {
			rt.Errorf("got %q", r.Text)
		}
	})
}

func FuzzText(f *testing.F) {
	f.Add([]byte{27, 4, 255, 8})
	f.Fuzz(func(t *testing.T, codes []byte) {
		if text := Text(codes, true); !utf8.ValidString(text) || len(text) > len(codes) || slices.Contains([]byte(text), '_') {
			t.Errorf("got %q", text)
		}
	})
}
