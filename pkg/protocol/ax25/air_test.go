package ax25

import (
	"bytes"
	"cmp"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/iqbook/iqbook/pkg/dsp"
)

// This file is a second transmitter. It shares no code with the package: it works
// on shift registers, as the hardware does, and computes its wave in continuous time.

// lineLevels sends frames as a modem chip does: HDLC, then NRZI, then the scrambler.
func lineLevels(frames [][]byte, before, after int, scrambled bool, register uint32) (levels []float64) {
	var line uint32
	send := func(bit uint32) {
		line ^= bit ^ 1
		out := line
		if scrambled {
			out ^= (register>>11 ^ register>>16) & 1
			register = register<<1 | out
		}
		levels = append(levels, 2*float64(out)-1)
	}
	flags := func(n int) {
		for i := range 8 * n {
			send(0x7e >> (i % 8) & 1)
		}
	}
	flags(before - 1)
	for _, frame := range frames {
		flags(1)
		crc, recent := uint32(0xffff), uint32(0)
		stuff := func(bit uint32) {
			send(bit)
			if recent = recent<<1 | bit; recent&0x1f == 0x1f {
				send(0)
				recent = 0
			}
		}
		for i := range 8 * len(frame) {
			bit := uint32(frame[i/8]) >> (i % 8) & 1
			stuff(bit)
			crc = crc>>1 ^ (crc^bit)&1*0x8408
		}
		for i := range 16 {
			stuff(^crc >> i & 1)
		}
	}
	flags(after)
	return levels
}

// link is a transmitter, the air and a radio. Its zero fields are the usual case.
type link struct {
	baud, carrier float64
	rate          float64 // or 48,000
	ebN0          float64 // decibels, or 14
	plain         bool    // not scrambled
	rolloff       float64 // of a root-raised cosine; 0 is a rectangular pulse
	clock         float64 // how much too fast, as a fraction
	bytes, frames int     // of information, or 60; or 1
	zeros         bool    // the information is mostly zeros, as telemetry is
	flags         int     // before the first frame, or 16
	quiet         float64 // seconds before and after, or 300 symbols

	// These take the seconds from the middle of the burst.
	shift, gain func(t float64) float64 // hertz; amplitude
	radio       func(audio []float64) []float64
}

var header = []byte{0x86, 0xa2, 0x40, 0x40, 0x40, 0x40, 0xe0, 0x9c, 0x60, 0x86, 0x82, 0x98, 0x98, 0x63, 0x03, 0xf0} // N0CALL-1 to CQ-0

// record returns audio in which the signal has a power of 1/2, and the frames sent.
func (l link) record(seed uint64) (audio []float64, frames [][]byte) {
	random := rand.New(rand.NewPCG(seed, 25))
	for range cmp.Or(l.frames, 1) {
		frame := slices.Clone(header)
		for i := range cmp.Or(l.bytes, 60) {
			if frame = append(frame, byte(random.Uint32())); l.zeros && i%50 > 3 {
				frame[len(frame)-1] = 0
			}
		}
		frames = append(frames, frame)
	}
	levels := lineLevels(frames, cmp.Or(l.flags, 16), 2, !l.plain, random.Uint32())
	rate, baud := cmp.Or(l.rate, 48000), l.baud*(1+l.clock)
	length, quiet := float64(len(levels))/baud, cmp.Or(l.quiet, 300/baud)*(1+random.Float64()/3)
	const steps, reach = 256, 6
	pulse := dsp.RootRaisedCosine(l.rolloff, steps, reach)
	deviation := math.Sqrt(rate / baud / 4 / dsp.FromDB(cmp.Or(l.ebN0, 14)))
	audio = make([]float64, int((length+2*quiet)*rate))
	phase := 2 * math.Pi * random.Float64()
	for n := range audio {
		t := float64(n)/rate - quiet
		level, at := 0.0, t*baud
		for k := max(0, int(at)-reach+1); k < min(len(levels), int(at)+reach); k++ {
			if away := math.Abs(at - float64(k)); l.rolloff == 0 {
				level += levels[k] * max(0, min(1, 0.5+(0.5-away)*rate/baud))
			} else if away < reach {
				level += levels[k] * pulse[int((reach+away)*steps+0.5)]
			}
		}
		if phase += 2 * math.Pi * l.carrier / rate; l.shift != nil {
			phase += 2 * math.Pi * l.shift(t-length/2) / rate
		}
		if l.gain != nil {
			level *= l.gain(t - length/2)
		}
		audio[n] = level*math.Cos(phase) + deviation*random.NormFloat64()
	}
	if l.radio != nil {
		audio = l.radio(audio)
	}
	return audio, frames
}

// share returns the part of the frames that arrive, and fails on any that was not sent.
func (l link) share(t *testing.T, trials int) float64 {
	t.Helper()
	sent, heard := 0, 0
	for seed := range uint64(trials) {
		audio, frames := l.record(seed)
		sent += len(frames)
		for _, r := range receive(t, audio, cmp.Or(l.rate, 48000)) {
			i := slices.IndexFunc(frames, func(f []byte) bool { return bytes.Equal(f, r.Data) })
			if i < 0 {
				t.Fatalf("seed %d: %+v was not sent, or is out of order, or came twice", seed, r)
			}
			frames, heard = frames[i+1:], heard+1
		}
	}
	return float64(heard) / float64(sent)
}

func receive(t testing.TB, audio []float64, rate float64) []Reception {
	t.Helper()
	heard, err := Receive(t.Context(), audio, rate)
	if err != nil {
		t.Fatal(err)
	}
	return heard
}

// What follows are faults of a radio at 48 kHz.

// passband is a steep filter whose delay grows by smear seconds from its middle to its edges.
func passband(low, high, smear float64) func([]float64) []float64 {
	return func(audio []float64) []float64 {
		bins := dsp.FFT(audio)
		for k, freq := range dsp.Frequencies(len(bins)) {
			u := (math.Abs(freq)*48000 - (low+high)/2) / ((high - low) / 2)
			bins[k] *= cmplx.Rect(1/math.Sqrt(1+math.Pow(u, 40)), -math.Copysign(1, freq)*math.Pi*smear*(high-low)*u*u*u/3)
		}
		return dsp.Real(dsp.IFFT(bins))
	}
}

// whistle adds a tone that is so many decibels stronger than the signal, and rises by sweep hertz a second.
func whistle(hertz, sweep, decibels float64) func([]float64) []float64 {
	return func(audio []float64) []float64 {
		size := math.Sqrt(dsp.FromDB(decibels))
		for n := range audio {
			t := float64(n) / 48000
			audio[n] += size * math.Cos(2*math.Pi*(hertz+sweep*t/2)*t)
		}
		return audio
	}
}

// agc holds the level steady, with a time constant of 10 ms.
func agc(audio []float64) []float64 {
	power := dsp.Power(audio[:480])
	for n, v := range audio {
		power += (v*v - power) / 480
		audio[n] /= math.Sqrt(power)
	}
	return audio
}

func clicks(audio []float64) []float64 {
	for n := 777; n < len(audio); n += 2400 {
		audio[n] += 100
	}
	return audio
}

func clipped(audio []float64) []float64 {
	for n, v := range audio {
		audio[n] = max(-0.3, min(0.3, v))
	}
	return audio
}

// rumble adds noise that is strong at low frequencies, and falls by 6 dB an octave.
func rumble(audio []float64) []float64 {
	random, level := rand.New(rand.NewPCG(1, 1)), 0.0
	for n := range audio {
		level = 0.995*level + 0.1*random.NormFloat64()
		audio[n] += level
	}
	return audio
}

func both(first, second func([]float64) []float64) func([]float64) []float64 {
	return func(audio []float64) []float64 { return second(first(audio)) }
}

func drift(hertzASecond float64) func(float64) float64 {
	return func(t float64) float64 { return hertzASecond * t }
}

// retuning is a drift that the station takes out in steps, so many seconds apart.
func retuning(hertz, interval float64) func(float64) float64 {
	return func(t float64) float64 { return -hertz * (t/interval - math.Floor(t/interval) - 0.5) }
}

// fading dips by so many decibels, so many times a second.
func fading(decibels, hertz float64) func(float64) float64 {
	return func(t float64) float64 {
		return math.Sqrt(dsp.FromDB(-decibels * (1 + math.Cos(2*math.Pi*hertz*t)) / 2))
	}
}

// wobble swings the carrier to each side, so many times a second.
func wobble(deviation, hertz float64) func(float64) float64 {
	return func(t float64) float64 { return deviation * math.Sin(2*math.Pi*hertz*t) }
}

// hardLinks must each deliver their frames.
var hardLinks = map[string]link{
	"700 Hz":                       {baud: 1200, carrier: 700, rolloff: 0.35},
	"700 Hz, rectangular":          {baud: 1200, carrier: 700, plain: true},
	"800 Hz, cut by the passband":  {baud: 1200, carrier: 800, rolloff: 0.5, ebN0: 18, radio: passband(300, 2700, 0)},
	"2300 Hz, cut by the passband": {baud: 1200, carrier: 2300, plain: true, ebN0: 18, radio: passband(300, 2700, 0)},
	"a quarter of the rate":        {baud: 1200, carrier: 12000},
	"20 kHz at 44.1":               {baud: 1200, carrier: 20000, rate: 44100, rolloff: 0.5},
	"8 kHz audio":                  {baud: 1200, carrier: 1500, rate: 8000, rolloff: 0.5},
	"9600 low":                     {baud: 9600, carrier: 6000, rolloff: 0.35},
	"9600 high":                    {baud: 9600, carrier: 18000, rolloff: 0.35, plain: true},
	"9600 at 44.1":                 {baud: 9600, carrier: 11025, rate: 44100},
	"9600 at 192":                  {baud: 9600, carrier: 40000, rate: 192000},
	"a sharp pulse":                {baud: 9600, carrier: 12000, rolloff: 0.2},
	"drift":                        {baud: 1200, carrier: 1500, bytes: 256, rolloff: 0.5, shift: drift(-200)},
	"long drift":                   {baud: 1200, carrier: 3000, bytes: 200, frames: 6, plain: true, shift: drift(120)},
	"retuning by 60 Hz":            {baud: 1200, carrier: 1500, bytes: 150, rolloff: 0.5, shift: retuning(60, 0.4)},
	"retuning by 250 Hz":           {baud: 1200, carrier: 1500, bytes: 150, rolloff: 0.5, shift: retuning(250, 2)},
	"9600 retuning by 1 kHz":       {baud: 9600, carrier: 12000, bytes: 150, shift: retuning(1000, 5)},
	"wobble":                       {baud: 1200, carrier: 1500, rolloff: 0.5, shift: wobble(40, 8)},
	"slow fade":                    {baud: 1200, carrier: 1500, bytes: 150, ebN0: 30, gain: fading(20, 1)},
	"flutter":                      {baud: 9600, carrier: 12000, bytes: 150, ebN0: 24, rolloff: 0.5, gain: fading(13, 60)},
	"19 ms in long noise":          {baud: 9600, carrier: 13000, bytes: 1, flags: 4, quiet: 1, rolloff: 0.5},
	"short, with AGC":              {baud: 9600, carrier: 11000, bytes: 10, flags: 4, quiet: 0.3, clock: 0.01, radio: agc},
	"two flags":                    {baud: 1200, carrier: 1500, bytes: 1, flags: 2, plain: true, quiet: 1, rolloff: 0.5},
	"fast clock":                   {baud: 1200, carrier: 1700, clock: 0.02, rolloff: 0.35},
	"slow clock":                   {baud: 9600, carrier: 12000, clock: -0.02, bytes: 256},
	"telemetry of zeros":           {baud: 1200, carrier: 1600, bytes: 256, plain: true, zeros: true, rolloff: 0.5, shift: drift(-100)},
	"back to back":                 {baud: 9600, carrier: 12000, frames: 70, rolloff: 0.35},
	"1,000 bytes":                  {baud: 9600, carrier: 12000, bytes: 1000},
	"no noise":                     {baud: 1200, carrier: 5000, ebN0: 300, plain: true},
	"a smeared pulse":              {baud: 1200, carrier: 1400, ebN0: 18, rolloff: 0.5, radio: passband(500, 2300, 0.002)},
	"9600 in a narrow passband":    {baud: 9600, carrier: 12000, ebN0: 18, radio: passband(6000, 17000, 0.0003)},
	"a whistle in the band":        {baud: 1200, carrier: 1500, rolloff: 0.5, radio: whistle(1730, 0, 10)},
	"a whistle, unscrambled":       {baud: 1200, carrier: 1500, plain: true, flags: 40, quiet: 1, radio: whistle(1290, 0, 3)},
	"a whistle that drifts":        {baud: 9600, carrier: 12000, radio: whistle(10000, 200, 6)},
	"a loud whistle outside":       {baud: 1200, carrier: 1500, rolloff: 0.5, radio: whistle(2900, 0, 30)},
	"hum and DC":                   {baud: 1200, carrier: 1000, rolloff: 0.5, radio: both(whistle(50, 0, 20), whistle(0, 0, 20))},
	"rumble, passband and AGC":     {baud: 1200, carrier: 1500, ebN0: 18, radio: both(rumble, both(passband(200, 2800, 0.001), agc))},
	"clicks":                       {baud: 9600, carrier: 12000, bytes: 200, radio: clicks},
	"clipping":                     {baud: 1200, carrier: 1500, rolloff: 0.35, radio: both(passband(200, 2800, 0), clipped)},
}
