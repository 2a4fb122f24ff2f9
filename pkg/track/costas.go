package track

import "math"

// Costas follows the carrier of BPSK or QPSK, at one sample a symbol. It turns
// each symbol back by its guess at the carrier's phase, sees how far that leaves
// it from the nearest point, and corrects the guess and its rate of change.
//
// BPSK settles on the real axis and QPSK on the diagonals, in any of the
// rotations that look alike. The signal may have any level.
type Costas struct {
	quadrature             bool
	proportional, integral float64
	phase, step            float64 // radians, and radians a symbol
	level                  level
}

// NewCostas returns a loop for m-PSK, where m is 2 or 4. The bandwidth is a
// fraction of the symbol rate, such as 0.02. A wider loop follows faster, and
// lets in more noise. It locks quickly when the carrier is off by less than
// about a third of its bandwidth.
func NewCostas(m int, bandwidth float64) *Costas {
	if m != 2 && m != 4 {
		panic("track: a Costas loop follows BPSK or QPSK, so m is 2 or 4")
	}
	c := &Costas{quadrature: m == 4}
	c.proportional, c.integral = loopGains(bandwidth)
	return c
}

// Process returns the symbols with the carrier removed. dst may be symbols, or nil to allocate.
func (c *Costas) Process(dst, symbols []complex128) []complex128 {
	dst = append(dst[:0], symbols...)
	for n, v := range dst {
		sin, cos := math.Sincos(c.phase)
		v *= complex(cos, -sin)
		dst[n] = v
		// Seen from the nearest point, the symbol lies this far along and this far
		// across. Their ratio is the angle between the two, while that is small.
		along, across := math.Abs(real(v)), math.Copysign(1, real(v))*imag(v)
		if c.quadrature {
			along, across = along+math.Abs(imag(v)), across-math.Copysign(1, imag(v))*real(v)
		}
		err := c.level.relative(across, along, 1.5)
		c.step += c.integral * err
		if c.phase += c.step + c.proportional*err; math.Abs(c.phase) > math.Pi {
			c.phase = math.Remainder(c.phase, 2*math.Pi)
		}
	}
	return dst
}

// Freq returns the carrier's frequency as the loop has it, in cycles a symbol.
func (c *Costas) Freq() float64 { return c.step / (2 * math.Pi) }

// SetFreq tells the loop the carrier's frequency, in cycles a symbol.
func (c *Costas) SetFreq(freq float64) { c.step = 2 * math.Pi * freq }

// SetPhase tells the loop the carrier's phase at the next symbol, in radians.
func (c *Costas) SetPhase(phase float64) { c.phase = phase }
