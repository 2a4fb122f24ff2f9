package decode

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/identify"
)

func TestSerialLinesOffTheAir(t *testing.T) {
	r := decodeOriginal(t, "air/ufsk-multimon/ufsk1200.raw", capture.Options{Format: "ri16_le", Rate: 22050})
	if want := "N3000000000005000102000000F7\r\nN3000100000005000202000100F4\r\n"; !strings.HasPrefix(r.Text(), want) {
		t.Errorf("got %.90q", r.Text())
	}
}

// typed is Bell 202 at 22,050 samples a second: 8N1, with a rest of any length after some characters.
func typed(text string, ebN0 float64, r *rand.Rand) (x []float64) {
	const rate, baud = 22050.0, 1200.0
	sigma, phase, end := math.Sqrt(rate/baud/4/math.Pow(10, ebN0/10)), 0.0, 0.0
	hold := func(bit byte, length float64) {
		for end += length * rate / baud; float64(len(x)) < end; {
			phase += 2 * math.Pi * [2]float64{2200, 1200}[bit] / rate
			x = append(x, math.Sin(phase)+sigma*r.NormFloat64())
		}
	}
	hold(1, 60)
	for _, c := range []byte(text) {
		hold(0, 1)
		for i := range 8 {
			hold(c>>i&1, 1)
		}
		if hold(1, 1); r.IntN(3) == 0 {
			hold(1, 20*r.Float64())
		}
	}
	hold(1, 60)
	return x
}

func TestSerialOverAudio(t *testing.T) {
	var figures string
	for n := range 8 {
		figures += fmt.Sprintf("\r\n:0400%02X000000%04X", 4*n, 977*n)
	}
	for text, ebN0 := range map[string]float64{"Typed by hand, with rests of any length between the letters": 14, figures[2:]: 17} {
		r, err := Samples(t.Context(), typed(text, ebN0, rand.New(rand.NewPCG(1, 2))), identify.Known{Rate: 22050}, "")
		if err != nil || r.Text() != text {
			t.Errorf("at %g dB: got %q, %v", ebN0, r.Text(), err)
		}
	}
}

// A remote and a sensor give bits, with their pulse code taken off, and no text.
func TestPulseCodesOffTheAir(t *testing.T) {
	sensor := capture.Options{Format: "cu8", Rate: 250e3}
	for _, c := range []struct {
		path  string
		given capture.Options
		want  string
	}{
		{"x10-multimon/x10rf.wav", capture.Options{}, "00110000110011110001000011101111"},
		{"sensor-gt-wt-02/gfile003.data", sensor, "0011010000000000110111100111011101111"},
		{"sensor-acurite/VN1TXC_02.data", sensor, fmt.Sprintf("%064b", uint64(0x2cb88effbbffbdee))},
	} {
		t.Run(c.path, func(t *testing.T) {
			if r := decodeOriginal(t, "air/"+c.path, c.given); r.Modulation != "OOK" || r.Text() != "" || !slices.Contains(r.Bits(), c.want) {
				t.Errorf("got %s %q from %.400s", r.Modulation, r.Text(), fmt.Sprint(r.Bits()))
			}
		})
	}
}
