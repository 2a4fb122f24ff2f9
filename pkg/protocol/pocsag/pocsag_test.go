package pocsag_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/internal/testing/testsignal"
	"github.com/iqbook/iqbook/pkg/analogue"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/pocsag"
)

var sent = []testsignal.Page{
	{Address: 1234567, Function: 3, Text: "Meet at the north gate at 10:45, and bring the key"},
	{Address: 8, Function: 0, Text: "0000000000-0123 456789"},
	{Address: 2000005, Function: 1},
	{Address: 77, Function: 2, Text: "ok"},
}

func pagesOf(frames []protocol.Frame) []testsignal.Page {
	return list.Map(frames, func(f protocol.Frame) testsignal.Page {
		p, _ := pocsag.Parse(f.Data)
		return testsignal.Page{Address: p.Address, Function: p.Function, Text: p.Text}
	})
}

func receive(t *testing.T, x []complex128, rate float64) []testsignal.Page {
	t.Helper()
	frames, err := pocsag.Frames(t.Context(), protocol.InMemory(x), rate)
	if err != nil {
		t.Fatal(err)
	}
	return pagesOf(frames)
}

func TestMultimonReadsTheTestsTransmitter(t *testing.T) {
	if _, err := exec.LookPath("multimon-ng"); err != nil {
		t.Skip("multimon-ng is not installed")
	}
	var raw []byte
	for _, v := range testsignal.Detected(testsignal.POCSAG(sent...), 22050.0/1200, 1) {
		raw = binary.LittleEndian.AppendUint16(raw, uint16(int16(8000*v)))
	}
	peer := exec.CommandContext(t.Context(), "multimon-ng", "-q", "-b", "0", "-a", "POCSAG1200", "-t", "raw", "-")
	peer.Stdin = bytes.NewReader(raw)
	out, err := peer.Output()
	lines := strings.Split(string(out), "\n")
	for i, p := range sent {
		if err != nil || i >= len(lines) || !strings.Contains(lines[i], fmt.Sprintf(" %d  Function: %d", p.Address, p.Function)) || !strings.Contains(lines[i], p.Text) {
			t.Fatalf("for %+v, multimon-ng gave %s, %v", p, out, err)
		}
	}
}

func TestAudioOfAnyKind(t *testing.T) {
	for name, c := range map[string]struct{ baud, rate, gain, offset, coupling, snr float64 }{
		"slow and inverted":  {512, 8000, -1e-4, 0, 0, 10},
		"far off centre":     {1200, 22050, 3000, 20000, 0, 10},
		"few samples, fast":  {2400 * 1.02, 5600, 1, 0, 0, 15},
		"slow clock":         {1200 * 0.98, 11025, 1, 0, 0, 10},
		"in noise":           {1200, 22050, 1, 0, 0, -1},
		"coupled at 20 Hz":   {512, 8000, 1, 0, 20, 10},
		"coupled at 100 Hz":  {1200, 8000, -1, 0.3, 100, 12},
		"through a voice EQ": {512, 8000, 1, 0, 300, 20},
	} {
		audio := testsignal.Coupled(testsignal.Detected(testsignal.POCSAG(sent...), c.rate/c.baud, 1), math.Exp(-2*math.Pi*c.coupling/c.rate))
		hiss := dsp.Real(dsp.Scale(testkit.Noise(3000, 1), 5))
		audio = slices.Concat(hiss, channel.AddNoise(audio, c.snr, 1), hiss)
		x := list.Map(audio, func(v float64) complex128 { return complex(c.gain*v+c.offset, 0) })
		if got := receive(t, x, c.rate); !slices.Equal(got, sent) {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestTwoCarriersAtOnce(t *testing.T) {
	const rate = 96000
	x := dsp.Scale(testkit.Noise(2*rate, 1), 0.7)
	for i, c := range []struct{ baud, carrier float64 }{{1200, -31000}, {2400, 7000}} {
		burst := analogue.ModulateFM(testsignal.Detected(testsignal.POCSAG(sent[i]), rate/c.baud, 1), 4500, rate)
		copy(x[5000:], dsp.Add(x[5000:][:len(burst)], dsp.Mix(nil, burst, c.carrier/rate)))
	}
	if got := receive(t, x, rate); !slices.Equal(got, []testsignal.Page{sent[1], sent[0]}) {
		t.Errorf("got %+v", got)
	}
}

// The noise runs from where every page is read to where none is, and the recording crosses a window's end.
func TestNoiseInventsNoPage(t *testing.T) {
	const rate, copies = 4800, 24
	clean := testsignal.Detected(testsignal.POCSAG(sent...), rate/1200, 1)
	var audio []float64
	for i := range copies {
		audio = append(audio, channel.AddNoise(clean, 6-float64(i)/2, uint64(i))...)
	}
	got := receive(t, dsp.Complex(audio), rate)
	if len(got) < 6*len(sent) || len(got) > 20*len(sent) || slices.ContainsFunc(got, func(p testsignal.Page) bool { return !slices.Contains(sent, p) }) {
		t.Errorf("got %d: %+v", len(got), got)
	}
}

func TestTwoWrongBitsAreMendedAndThreeRefused(t *testing.T) {
	const preamble, word = 576, 32
	testkit.Property(t, func(t *rapid.T) {
		page := testsignal.Page{Address: 8 * rapid.IntRange(1, 1<<17).Draw(t, "address"), Function: 3, Text: rapid.StringMatching(`[ -~]{3,30}`).Draw(t, "text")}
		unpacked := bits.FromNRZ(dsp.Scale(testsignal.POCSAG(page), rapid.SampledFrom([]float64{-1, 1}).Draw(t, "polarity")))
		wrong := rapid.SliceOfNDistinct(rapid.IntRange(0, word-1), 3, 3, rapid.ID).Draw(t, "wrong")
		for at := preamble; at < len(unpacked); at += word {
			unpacked[at+wrong[0]] ^= 1
			unpacked[at+wrong[1]] ^= 1
		}
		if got := pagesOf(pocsag.Standard{}.Deframe(unpacked)); !slices.Equal(got, []testsignal.Page{page}) {
			t.Fatalf("two wrong bits in each word gave %+v", got)
		}
		unpacked[preamble+2*word+wrong[2]] ^= 1
		if got := (pocsag.Standard{}).Deframe(unpacked); len(got) > 0 {
			t.Fatalf("three gave %+v", pagesOf(got))
		}
	})
}

func TestASlippedBitInventsNoPage(t *testing.T) {
	whole := bits.FromNRZ(testsignal.POCSAG(sent...))
	for at := 600; at < len(whole); at += 7 {
		for _, slipped := range [][]byte{slices.Concat(whole[:at], whole[at+1:]), slices.Concat(whole[:at+1], whole[at:])} {
			for _, p := range pagesOf(pocsag.Standard{}.Deframe(slipped)) {
				if !slices.Contains(sent, p) {
					t.Fatalf("a slip at bit %d gave %+v", at, p)
				}
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte("\x00\x00\x08\x03hello"))
	f.Add(bits.Pack(bits.FromNRZ(testsignal.POCSAG(sent...)), bits.HighFirst))
	f.Fuzz(func(t *testing.T, data []byte) {
		s := pocsag.Standard{}
		r := s.Read(append(s.Deframe(bits.Unpack(data, bits.HighFirst)), protocol.Frame{Data: data}))
		if !utf8.ValidString(r.Text) || strings.ContainsAny(r.Text, "\x00\x1b") {
			t.Errorf("got %q", r.Text)
		}
	})
}
