package looks

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
)

// sender makes signals from their published descriptions, with none of the library's modems.
type sender struct {
	*rand.Rand
	rate float64
}

// held is a level for so many seconds.
type held struct{ level, seconds float64 }

func (s sender) hold(parts []held) (x []float64) {
	end := 0.0
	for _, p := range parts {
		for end += p.seconds; float64(len(x)) < end*s.rate; {
			x = append(x, p.level)
		}
	}
	return x
}

func (s sender) bits(n int) (b []float64) {
	for range n {
		b = append(b, float64(s.IntN(2)))
	}
	return b
}

func highFirst(word uint64, n int) (b []float64) {
	for i := range n {
		b = append(b, float64(word>>(n-1-i)&1))
	}
	return b
}

// key holds zero + step × each symbol, under a Gaussian filter if bt is not 0.
func (s sender) key(symbols []float64, baud, zero, step, bt float64) []float64 {
	var parts []held
	for _, v := range symbols {
		parts = append(parts, held{zero + step*v, 1 / baud})
	}
	x := s.hold(parts)
	if bt == 0 {
		return x
	}
	sigma, y := math.Sqrt(math.Ln2)/(2*math.Pi*bt)*s.rate/baud, make([]float64, len(x))
	for k := -int(3*sigma) - 1; k <= int(3*sigma)+1; k++ {
		weight := math.Exp(-float64(k*k)/(2*sigma*sigma)) / (sigma * math.Sqrt(2*math.Pi))
		for n := range y {
			y[n] += weight * x[max(0, min(len(x)-1, n+k))]
		}
	}
	return y
}

// fm has the frequency deviation × x.
func (s sender) fm(x []float64, deviation float64) []complex128 {
	z, phase := make([]complex128, len(x)), 0.0
	for n, v := range x {
		phase += 2 * math.Pi * deviation * v / s.rate
		z[n] = cmplx.Rect(1, phase)
	}
	return z
}

func (s sender) burst(z []complex128) []complex128 {
	return slices.Concat(make([]complex128, len(z)/2), z, make([]complex128, len(z)))
}

// changeOnZero is NRZI.
func changeOnZero(b []float64) (levels []float64) {
	level := 0.0
	for _, v := range b {
		if v == 0 {
			level = 1 - level
		}
		levels = append(levels, level)
	}
	return levels
}

func (s sender) hdlc() []float64 {
	return changeOnZero(slices.Concat(slices.Repeat(highFirst(0x7e, 8), 12), s.bits(300)))
}

func (s sender) afsk() []complex128 { return s.fm(s.key(s.hdlc(), 1200, 1200, 1000, 0), 1) }

func (s sender) g3ruh() []float64 {
	sent := s.bits(17)
	for _, v := range s.hdlc() {
		sent = append(sent, math.Mod(v+sent[len(sent)-12]+sent[len(sent)-17], 2))
	}
	return s.key(sent, 9600, -3000, 6000, 0.5)
}

func (s sender) ais() []float64 {
	return s.key(changeOnZero(slices.Concat(highFirst(0x5555557e, 32), s.bits(184))), 9600, -2400, 4800, 0.4)
}

func (s sender) pocsag(baud float64) []float64 {
	return s.key(slices.Concat(slices.Repeat([]float64{1, 0}, 100), highFirst(0x7cd215d8, 32), s.bits(200)), baud, 4500, -9000, 0)
}

func (s sender) dmr() []float64 {
	var symbols []float64
	for range 6 {
		b := slices.Concat(s.bits(24+108), highFirst(0xdff57d75df5d, 48), s.bits(108))
		for pair := range slices.Chunk(b, 2) {
			symbols = append(symbols, (1-2*pair[0])*(1+2*pair[1]))
		}
	}
	return s.key(symbols, 4800, 0, 648, 0.6)
}

func (s sender) ble(baud float64, address uint32) []complex128 {
	sent := highFirst(uint64(address), 32)
	slices.Reverse(sent)
	sent = slices.Concat(slices.Repeat(sent[:1], 8), sent, s.bits(300))
	for i := 1; i < 8; i += 2 {
		sent[i] = 1 - sent[i]
	}
	return s.burst(s.fm(s.key(sent, baud, -baud/4, baud/2, 0.5), 1))
}

func (s sender) rtty(baud, shift float64) []complex128 {
	parts := []held{{1275, 0.3}}
	for range 20 {
		for _, v := range slices.Concat([]float64{0}, s.bits(5)) {
			parts = append(parts, held{1275 + shift*(1-v), 1 / baud})
		}
		parts = append(parts, held{1275, 1.5 / baud})
	}
	return s.fm(s.hold(parts), 1)
}

func (s sender) psk31() []complex128 {
	levels := changeOnZero(slices.Concat(make([]float64, 16), s.bits(80)))
	z := s.fm(s.hold([]held{{1013, float64(len(levels)-2) / 31.25}}), 1)
	for n := range z {
		i, part := math.Modf(float64(n) / s.rate * 31.25)
		old := (1 + math.Cos(math.Pi*part)) / 2
		z[n] *= complex(2*(old*levels[int(i)]+(1-old)*levels[int(i)+1])-1, 0)
	}
	return z
}

func (s sender) ft8() []complex128 {
	var tones []float64
	for n := range 79 {
		if tones = append(tones, float64(s.IntN(8))); n%36 < 7 {
			tones[n] = []float64{3, 1, 4, 0, 6, 5, 2}[n%36]
		}
	}
	return s.fm(s.key(tones, 6.25, 1234, 6.25, 0), 1)
}

// sstv sends a header unless vis is 0, and then lines. In their layout, a level of 0 is a scan of the picture.
func (s sender) sstv(vis uint64, lines int, layout ...held) []complex128 {
	var parts []held
	if vis != 0 {
		parts = []held{{1900, 0.3}, {1200, 0.01}, {1900, 0.3}, {1200, 0.03}}
		ones := 0.0
		for i := range 7 {
			parts, ones = append(parts, held{1300 - 200*float64(vis>>i&1), 0.03}), ones+float64(vis>>i&1)
		}
		parts = append(parts, held{1300 - 200*math.Mod(ones, 2), 0.03}, held{1200, 0.03})
	}
	picture := s.bits(16)
	for _, part := range slices.Repeat(layout, lines) {
		if part.level != 0 {
			parts = append(parts, part)
			continue
		}
		for _, v := range picture {
			parts = append(parts, held{1500 + 700*v + 100*s.Float64(), part.seconds / 16})
		}
	}
	return s.fm(s.hold(parts), 1)
}

var (
	martin1  = []held{{1200, 4.862e-3}, {1500, 0.572e-3}, {0, 146.432e-3}, {1500, 0.572e-3}, {0, 146.432e-3}, {1500, 0.572e-3}, {0, 146.432e-3}, {1500, 0.572e-3}}
	scottie2 = []held{{1500, 1.5e-3}, {0, 88.064e-3}, {1500, 1.5e-3}, {0, 88.064e-3}, {1200, 9e-3}, {1500, 1.5e-3}, {0, 88.064e-3}}
	robot72  = []held{{1200, 9e-3}, {1500, 3e-3}, {0, 138e-3}, {1500, 4.5e-3}, {1900, 1.5e-3}, {0, 69e-3}, {2300, 4.5e-3}, {1500, 1.5e-3}, {0, 69e-3}}
	pd120    = []held{{1200, 20e-3}, {1500, 2.08e-3}, {0, 121.6e-3}, {0, 121.6e-3}, {0, 121.6e-3}, {0, 121.6e-3}}
)

func (s sender) apt() []complex128 {
	var words []float64
	for range 8 {
		for _, cycle := range [][]float64{{1, 1, 0, 0}, {1, 1, 1, 0, 0}} {
			half := slices.Concat(make([]float64, 4), slices.Repeat(cycle, 7))
			for shade := 0.5; len(half) < 1040; {
				shade = max(0, min(1, shade+0.08*s.NormFloat64()))
				half = append(half, shade)
			}
			words = append(words, half...)
		}
	}
	envelope := s.key(words, 4160, 0.13, 0.87, 0.5)
	z := s.fm(slices.Repeat([]float64{1}, len(envelope)), 2400)
	for n, v := range envelope {
		z[n] *= complex(v, 0)
	}
	return z
}

// speech is syllables of harmonics under two formants, whose pitch rises or falls.
func (s sender) speech() (z []complex128) {
	for range 6 {
		pitch, glide, formant, phase := 100+100*s.Float64(), 0.6*float64(2*s.IntN(2)-1), 400+400*s.Float64(), 0.0
		var sizes []complex128
		for f := pitch; f < 2800; f += pitch {
			sizes = append(sizes, cmplx.Rect(0.3/(1+math.Abs(f-formant)/150)+0.15/(1+math.Abs(f-3*formant)/200), 2*math.Pi*s.Float64()))
		}
		for t := 0.0; t < 0.25; t += 1 / s.rate {
			phase += 2 * math.Pi * pitch * (1 + glide*t) / s.rate
			sum, turn := 0i, cmplx.Rect(1, phase)
			for _, size := range slices.Backward(sizes) {
				sum = (sum + size) * turn
			}
			z = append(z, sum*complex(math.Sin(math.Pi*t/0.25), 0))
		}
		z = append(z, make([]complex128, int(0.08*s.rate))...)
	}
	return z
}

func (s sender) station(pilot float64) []complex128 {
	x := make([]float64, int(0.2*s.rate))
	for range 12 {
		hertz, phase := 100+3000*s.Float64(), 2*math.Pi*s.Float64()
		for n := range x {
			x[n] += 0.1*math.Cos(2*math.Pi*hertz*float64(n)/s.rate+phase) + pilot/12*math.Sin(2*math.Pi*19e3*float64(n)/s.rate)
		}
	}
	return s.fm(x, 75e3)
}

func (s sender) lora(sf int, width float64, preamble int) []complex128 {
	var x []float64
	chips, shift := float64(int(1)<<sf), 0.0
	for symbol := range 24 {
		if symbol >= preamble {
			shift = float64(s.IntN(1 << sf))
		}
		for float64(len(x))/s.rate*width < float64(symbol+1)*chips {
			x = append(x, math.Mod(float64(len(x))/s.rate*width+shift, chips)/chips-0.5)
		}
	}
	return s.burst(s.fm(x, width))
}

func (s sender) adsb() (z []complex128) {
	chips := highFirst(0b1010000101000000, 16)
	for _, v := range s.bits(112) {
		chips = append(chips, v, 1-v)
	}
	for _, v := range s.key(chips, 2e6, 0, 1, 0) {
		z = append(z, complex(v, 0))
	}
	return s.burst(z)
}

// wifi has the subcarriers and the timing of 802.11a, with random values.
func (s sender) wifi() (z []complex128) {
	field := func(seconds float64, every int) {
		part := make([]complex128, int(seconds*s.rate))
		for k := -26 / every * every; k <= 26; k += every {
			phase := math.Pi / 2 * float64(s.IntN(4))
			for n := range part {
				part[n] += cmplx.Rect(min(1, math.Abs(float64(k)))*math.Sqrt(float64(every)/52), phase+2*math.Pi*312.5e3*float64(k*n)/s.rate)
			}
		}
		z = append(z, part...)
	}
	field(8e-6, 4)
	field(8e-6, 1)
	for range 10 {
		field(4e-6, 1)
	}
	return s.burst(z)
}
