package looks

import (
	"flag"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/internal/testing/testsignal"
	"github.com/iqbook/iqbook/pkg/analogue"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
)

var (
	trials    = flag.Int("trials", 1, "of each kind, and hundreds of blanks")
	everyRate = flag.Bool("every-rate", false, "look at each blank under every stated rate")
	noisier   = flag.Float64("noisier", 0, "decibels of noise to add to each kind")
)

// lookAt returns a way to look at x under any stated rate.
func lookAt(t *testing.T, x []complex128) func(rate float64) *Likeness {
	band := identify.Survey(t.Context(), &chain.Chain{Offer: chain.Offer{Data: chain.FromSamples(x, 0)}}, identify.Known{})
	return func(rate float64) *Likeness {
		return Like(t.Context(), &chain.Chain{Offer: chain.Offer{Data: chain.FromSamples(x, rate)}}, band)
	}
}

type maker func(sender) []complex128

func audio(m maker) maker {
	return func(s sender) []complex128 { return dsp.Complex(dsp.Real(m(s))) }
}

func inFM(m maker, deviation float64) maker {
	return func(s sender) []complex128 { return s.fm(dsp.Real(m(s)), deviation) }
}

func inAM(m maker) maker {
	return func(s sender) []complex128 {
		z := audio(m)(s)
		return dsp.Add(dsp.Scale(z, 0.6), slices.Repeat([]complex128{1}, len(z)))
	}
}

func mirrored(m maker) maker { return func(s sender) []complex128 { return dsp.Conj(m(s)) } }

func fsk(hertz func(sender) []float64) maker {
	return func(s sender) []complex128 { return s.burst(s.fm(hertz(s), 1)) }
}

func detected(hertz func(sender) []float64) maker {
	return func(s sender) []complex128 {
		x := hertz(s)
		return dsp.Complex(dsp.Add(dsp.Scale(x, -1e-4), slices.Repeat([]float64{0.1}, len(x))))
	}
}

// onAir mistunes I/Q, and adds noise that is snr decibels below the signal's peak in a band so wide.
func (s sender) onAir(z []complex128, width, snr float64) (x []complex128, carrier float64) {
	isReal := chain.FromSamples(z, 0).Samples.Real && slices.Min(dsp.Real(z)) < 0
	if !isReal {
		carrier = (s.Float64() - 0.5) * max(0, s.rate-2*width) / 2
	}
	sigma := math.Sqrt(slices.Max(dsp.MovingAverage(dsp.Multiply(dsp.Abs(z), dsp.Abs(z)), len(z)/8, len(z)/8)) * s.rate / width / dsp.FromDB(snr) / 2)
	for n, v := range z {
		v = v*cmplx.Rect(1, 2*math.Pi*carrier*float64(n)/s.rate) + complex(sigma*s.NormFloat64(), sigma*s.NormFloat64())
		if x = append(x, v); isReal {
			x[n] = complex(real(v), 0)
		}
	}
	return x, carrier
}

func TestEachKindIsNamed(t *testing.T) {
	sstv := func(vis uint64, lines int, layout []held) maker {
		return func(s sender) []complex128 { return s.sstv(vis, lines, layout...) }
	}
	rtty := func(baud, shift float64) maker { return func(s sender) []complex128 { return s.rtty(baud, shift) } }
	pocsag := func(baud float64) func(sender) []float64 { return func(s sender) []float64 { return s.pocsag(baud) } }
	for row, c := range []struct {
		want             string
		rate, width, snr float64
		send             maker
	}{
		{"Wi-Fi", 20e6, 17e6, 10, sender.wifi},
		{"Wi-Fi", 25e6, 17e6, 10, sender.wifi},
		{"ADS-B", 2e6, 2e6, 14, sender.adsb},
		{"ADS-B", 2.4e6, 2e6, 14, sender.adsb},
		{"ADS-B", 8e6, 2e6, 14, sender.adsb},
		{"LoRa (SF 7, 125 kHz)", 1e6, 125e3, 3, func(s sender) []complex128 { return s.lora(7, 125e3, 8) }},
		{"LoRa (SF 9, 250 kHz)", 600e3, 250e3, 3, mirrored(func(s sender) []complex128 { return s.lora(9, 250e3, 0) })},
		{"LoRa (SF 10, 125 kHz)", 125e3, 125e3, 3, func(s sender) []complex128 { return s.lora(10, 125e3, 8) }},
		{"Bluetooth LE", 4e6, 1e6, 17, func(s sender) []complex128 { return s.ble(1e6, 0x50654a2b) }},
		{"Bluetooth LE", 2e6, 1e6, 17, func(s sender) []complex128 { return s.ble(1e6, 0x8e89bed6) }},
		{"Bluetooth LE", 10e6, 2e6, 17, func(s sender) []complex128 { return s.ble(2e6, 0x8e89bed6) }},
		{"POCSAG", 48e3, 12e3, 6, fsk(pocsag(512))},
		{"POCSAG", 22050, 4e3, 10, detected(pocsag(2400))},
		{"DMR", 96e3, 12e3, 14, fsk(sender.dmr)},
		{"DMR", 48e3, 10e3, 14, detected(sender.dmr)},
		{"AX.25 (AFSK)", 11025, 3e3, 12, audio(sender.afsk)},
		{"AX.25 (AFSK)", 96e3, 12e3, 12, inFM(sender.afsk, 3e3)},
		{"AX.25 (G3RUH)", 96e3, 12e3, 16, fsk(sender.g3ruh)},
		{"AX.25 (G3RUH)", 44100, 12e3, 16, detected(sender.g3ruh)},
		{"AIS", 240e3, 12e3, 17, fsk(sender.ais)},
		{"AIS", 48e3, 12e3, 17, detected(sender.ais)},
		{"broadcast FM (stereo)", 1e6, 200e3, 12, func(s sender) []complex128 { return s.station(0.09) }},
		{"broadcast FM (mono)", 250e3, 200e3, 18, func(s sender) []complex128 { return s.station(0) }},
		{"SSTV (Martin M1)", 8000, 3e3, 8, audio(sstv(44, 1, martin1))},
		{"SSTV (Scottie S2)", 12e3, 3e3, 8, mirrored(sstv(56, 1, scottie2))},
		{"SSTV (Martin M1)", 11025, 3e3, 10, audio(sstv(0, 13, martin1))},
		{"SSTV (Scottie S2)", 12e3, 3e3, 10, mirrored(sstv(0, 13, scottie2))},
		{"SSTV (Robot 72)", 8000, 3e3, 10, audio(sstv(0, 13, robot72))},
		{"SSTV (PD 120)", 32e3, 14e3, 10, inFM(sstv(0, 7, pd120), 4e3)},
		{"APT", 11025, 4e3, 10, audio(sender.apt)},
		{"APT", 60e3, 40e3, 10, inFM(sender.apt, 17e3)},
		{"FT8", 8000, 2500, -12, audio(sender.ft8)},
		{"FT8", 6000, 2500, -10, mirrored(sender.ft8)},
		{"RTTY (45.45 baud, 170 Hz shift)", 8000, 2500, 2, audio(rtty(45.45, 170))},
		{"RTTY (50 baud, 425 Hz shift)", 12e3, 2500, 6, rtty(50, 450)},
		{"PSK31", 8000, 2500, -5, audio(sender.psk31)},
		{"PSK31", 12e3, 2500, -5, sender.psk31},
		{"speech", 16e3, 3e3, 15, audio(sender.speech)},
		{"speech (AM)", 48e3, 6e3, 25, inAM(sender.speech)},
		{"speech (narrow FM)", 48e3, 12e3, 15, inFM(sender.speech, 3e3)},
		{"speech (upper sideband)", 24e3, 3e3, 15, sender.speech},
		{"speech (lower sideband)", 24e3, 3e3, 15, mirrored(sender.speech)},
	} {
		for trial := range *trials {
			s := sender{rand.New(rand.NewPCG(uint64(row), uint64(trial))), c.rate}
			x, carrier := s.onAir(c.send(s), c.width, c.snr-*noisier)
			look := lookAt(t, x)
			like := look(c.rate)
			if fmt.Sprint(like) != c.want {
				t.Errorf("row %d: %s at %g samples a second looks like %v", row, c.want, c.rate, like)
			} else if sound := like.Sound; sound != nil && math.Abs(sound.Carrier-carrier) > c.width/20 {
				t.Errorf("%s on %.0f Hz is to be played as %+v", c.want, carrier, sound)
			} else if sound != nil && sound.Mode != "" {
				analogue.NewReceiver(sound.Mode, c.rate, sound.Carrier, 0)
			}
			if like := look(0); like != nil {
				t.Errorf("with no rate, %s looks like %v", c.want, like)
			}
		}
	}
}

var statedRates = []float64{8000, 48e3, 250e3, 2e6, 20e6}

func TestOtherSignalsHaveNoName(t *testing.T) {
	for seed := range uint64(100 * *trials) {
		signals := []testsignal.Signal{testsignal.Blank(seed)}
		if seed%3 == 0 {
			signals = append(signals, testsignal.Random(testsignal.Kinds[int(seed/3)%len(testsignal.Kinds)], 6, seed))
		}
		for _, s := range signals {
			look := lookAt(t, s.Complex())
			for i, rate := range statedRates {
				if !*everyRate && i != int(seed/10)%len(statedRates) { // each kind of blank meets each rate
					continue
				}
				if like := look(rate); like != nil {
					t.Errorf("%v (seed %d) at %g samples a second looks like %v: %s", s, seed, rate, like, like.Evidence)
				}
			}
		}
	}
}

func signOf(name string) sign {
	return kinds[slices.IndexFunc(kinds, func(k kind) bool { return k.name == name })].signs[0]
}

func sceneOf[T dsp.Sample](x []T, rate float64) *scene {
	return newScene(&chain.Chain{Offer: chain.Offer{Data: chain.FromSamples(x, rate)}}, identify.Report{})
}

// In two lines of any sound, the loudest places may fall where a picture's sync would be.
func TestASecondOfHissIsNoPicture(t *testing.T) {
	for seed := range uint64(400) {
		if like := signOf("APT").in(sceneOf(dsp.Real(testkit.Noise(8400, seed)), 8000)); like != nil {
			t.Errorf("seed %d: %s", seed, like.Evidence)
		}
	}
}

func TestTonesThatBeatHaveNoPreamble(t *testing.T) {
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 0))
		for name, c := range map[string]struct {
			rate, tone float64
			smooth     int
		}{"ADS-B": {2e6, 0.21 + 0.09*r.Float64(), 1}, "Wi-Fi": {20e6, 0.03 * r.Float64(), 12}} {
			x := dsp.MovingAverage(testkit.Noise(60_000, seed), c.smooth, 1)
			x = dsp.Add(x, dsp.Complex(dsp.Scale(dsp.Sine(len(x), c.tone, 0), (1.5+2*r.Float64())*math.Sqrt(dsp.Power(x)))))
			if like := signOf(name).in(sceneOf(x, c.rate)); like != nil {
				t.Errorf("seed %d looks like %s: %s", seed, name, like.Evidence)
			}
		}
	}
}

func TestASyncWordInTheChainsBitsNeedsNoRate(t *testing.T) {
	var burst []byte
	for _, v := range highFirst(0xaaaaaaaa7cd215d8, 64) {
		burst = append(burst, 1-byte(v))
	}
	c := &chain.Chain{Before: &chain.Chain{}, Offer: chain.Offer{Data: chain.Data{Kind: chain.KindBits, Points: []complex128{-1, 1}, Bits: [][]byte{burst}}}}
	if like := Like(t.Context(), c, identify.Report{}); fmt.Sprint(like) != "POCSAG" {
		t.Errorf("it looks like %v", like)
	}
}

func TestOddSamplesAndRatesHaveNoName(t *testing.T) {
	for _, v := range []complex128{0, 1, 1i, cmplx.NaN(), cmplx.Inf(), 1e300i} {
		for _, n := range []int{0, 1, 70, 5000} {
			x := slices.Repeat([]complex128{v, -v, 0}, n)
			for _, rate := range []float64{1e-3, 1, 100, 3000, 8000, 250e3, 20e6, 1e12} {
				c := &chain.Chain{Offer: chain.Offer{Data: chain.FromSamples(x, rate)}}
				if like := Like(t.Context(), c, identify.Report{Carrier: 0.3, Bandwidth: 0.1}); like != nil {
					t.Errorf("%d of %v at %g samples a second look like %v", n, v, rate, like)
				}
			}
		}
	}
}
