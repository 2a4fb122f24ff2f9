//go:build full

package ax25

import (
	"bytes"
	goflag "flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

var trials = goflag.Int("trials", 25, "frames at each point of the sensitivity table")

func TestHardLinksOverManySeeds(t *testing.T) {
	for name, l := range hardLinks {
		t.Run(name, func(t *testing.T) {
			seeds := 2
			if l.frames > 1 {
				seeds = 1
			}
			if share := l.share(t, seeds); share < 1 {
				t.Errorf("%.0f%% of the frames arrived", 100*share)
			}
		})
	}
}

// A perfect receiver gets a frame when every symbol from its opening flag to its
// closing one is right, and the 18 before them too if it is scrambled.
func TestSensitivityIsNearTheory(t *testing.T) {
	const symbols = 8*(16+60+2+2)*63/62 + 18
	theory := func(ebN0 float64) float64 { return math.Pow(1-modem.PSKBitErrorRate(2, ebN0), symbols) }
	for _, ebN0 := range []float64{6, 7, 8, 9} {
		slow := link{baud: 1200, carrier: 1500, rate: 8000, rolloff: 0.5, ebN0: ebN0, shift: drift(-100), clock: 0.003}.share(t, *trials)
		fast := link{baud: 9600, carrier: 12000, rolloff: 0.35, ebN0: ebN0, shift: drift(-100), clock: -0.003}.share(t, *trials)
		t.Logf("Eb/N0 %g dB: theory %.0f%%, 1,200 baud %.0f%%, 9,600 baud %.0f%%", ebN0, 100*theory(ebN0), 100*slow, 100*fast)
		if least := theory(ebN0-0.5) - 0.1; min(slow, fast) < least {
			t.Errorf("at %g dB, fewer than %.0f%% of the frames arrived", ebN0, 100*least)
		}
	}
}

func TestLongNoiseGivesNoFrame(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 5 {
		for _, radio := range []func([]float64) []float64{agc, both(rumble, clicks), passband(300, 2700, 0), whistle(1500, 0, 10)} {
			audio := make([]float64, 15*48000)
			for n := range audio {
				audio[n] = random.NormFloat64()
			}
			if heard := receive(t, radio(audio), 48000); len(heard) > 0 {
				t.Errorf("noise gave %+v", heard)
			}
		}
	}
}

func TestImpairedOriginals(t *testing.T) {
	for _, o := range originals {
		audio, want := o.load(t)
		r := receive(t, audio, 48000)[0]
		audio = audio[:int((r.End+0.2)*48000)/4096*4096]
		middle, level := (r.Start+r.End)/2, fading(0, 0)
		fixed := func(hertz float64) func(float64) float64 { return func(float64) float64 { return hertz } }
		up := 18000.0 // as far as the band allows
		if o.baud == 9600 {
			up = 1400
		}
		for name, impaired := range map[string][]float64{
			"lower":       moved(audio, fixed(-0.6*o.baud/math.Sqrt(o.baud/1200)), level),
			"higher":      moved(audio, fixed(up), level),
			"drifting":    moved(audio, func(t float64) float64 { return -150 * (t - middle) }, level),
			"retuned":     moved(audio, func(t float64) float64 { return math.Copysign(75, t-middle) }, level),
			"fading":      noisier(moved(audio, fixed(0), fading(12, 2/(r.End-r.Start))), r, 20, 1),
			"noisy":       noisier(audio, r, 11, 1),
			"1% fast":     dsp.Real(channel.NewClock(10_000).Process(nil, dsp.Complex(audio))),
			"whistle":     dsp.Add(audio, dsp.Scale(whistle(o.carrier+o.baud/5, 0, 0)(make([]float64, len(audio))), 0.2)),
			"AGC":         agc(noisier(audio, r, 16, 1)),
			"cut closely": audio[int((r.Start-28/r.Baud)*48000):int((r.End+12/r.Baud)*48000)],
		} {
			if heard := receive(t, impaired, 48000); len(heard) != 1 || !bytes.Equal(heard[0].Data, want) {
				t.Errorf("%s, %s: heard %+v", o.file, name, heard)
			}
		}
	}
}

// moved returns audio with its frequencies raised by shift, and its size multiplied by gain.
func moved(audio []float64, shift, gain func(t float64) float64) []float64 {
	bins := dsp.FFT(audio)
	clear(bins[len(bins)/2:])
	x, mixer := dsp.IFFT(bins), dsp.NewMixer(0)
	for n := 0; n < len(x); n += 24 {
		piece, t := x[n:min(n+24, len(x))], float64(n)/48000
		mixer.SetFreq(shift(t) / 48000)
		mixer.Process(piece, dsp.Scale(piece, complex(2*gain(t), 0)))
	}
	return dsp.Real(x)
}

// noisier adds white noise, at this Eb/N0 to the signal and noise that the frame already has.
func noisier(audio []float64, r Reception, ebN0 float64, seed uint64) []float64 {
	power := dsp.Power(audio[int(r.Start*48000):int(r.End*48000)])
	return channel.NewNoise[float64](power*24000/r.Baud/dsp.FromDB(ebN0), seed).Process(nil, audio)
}
