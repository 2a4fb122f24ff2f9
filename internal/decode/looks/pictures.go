package looks

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/internal/decode/station"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// pitch gives the mean frequency of any stretch of an SSTV signal. Times are in milliseconds.
type pitch struct {
	wave
	sums []complex128 // of the turns so far
}

func pitchOf(sound wave) pitch {
	const middle, reach = 1700, 1000
	p := pitch{wave: sound.about(middle, reach)}
	p.sums = p.turns()
	for n := 1; n < len(p.sums); n++ {
		p.sums[n] += p.sums[n-1]
	}
	return p
}

func (p pitch) length() float64 {
	if p.empty() {
		return 0
	}
	return 1e3 * float64(len(p.sums)-1) / p.rate
}

func (p pitch) turn(start, length float64) complex128 {
	return p.sums[p.place(start+length)] - p.sums[p.place(start)]
}

func (p pitch) place(time float64) int { return int(time * p.rate / 1e3) }

func (p pitch) over(start, length float64) float64 { return p.hertz(p.turn(start, length)) }

// header is SSTV's VIS code: a leader at 1,900 Hz, then ten bits of 30 ms. The first and the
// last are at 1,200 Hz. Between them are seven, low bit first, and even parity; 1,100 Hz is 1 and 1,300 Hz is 0.
type header []sstvMode

func (modes header) in(s *scene) *Likeness {
	return first(s.pitches(), func(p pitch) *Likeness {
		for start := leader; start+visBits*visBit < p.length(); start += visEdge {
			code, ok := p.visAt(start)
			if !ok {
				continue
			}
			like := &Likeness{Variant: fmt.Sprintf("VIS %d", code), Evidence: fmt.Sprintf("At %.2f s a leader tone is followed by the VIS code %d, with good parity%s", start/1e3, code, p.where())}
			if i := slices.IndexFunc(modes, func(m sstvMode) bool { return m.vis == code }); i >= 0 {
				like.Variant = modes[i].name
			}
			return like
		}
		return nil
	})
}

const (
	leader, visBit, visEdge = 240.0, 30.0, 4.0 // milliseconds: most of the leader's second half; a bit; what is left off each end of one
	visBits                 = 10
)

func (p pitch) visAt(start float64) (code int, ok bool) {
	const fall, keyed, steady, narrowed = 700, 100, 40, 0.4 // hertz; noise draws every tone towards the middle, by up to this share
	bit := func(n int) float64 { return p.over(start+float64(n)*visBit+visEdge, visBit-2*visEdge) }
	top, rest := p.over(start-visBit, visBit-visEdge), bit(0)
	if !near(math.Abs(top-rest), fall, narrowed) || math.Abs(bit(visBits-1)-rest) > steady {
		return 0, false
	}
	for before := start - leader; before < start-visBit; before += visBit {
		if math.Abs(p.over(before, visBit)-top) > steady {
			return 0, false
		}
	}
	rest = (rest + bit(visBits-1)) / 2
	for n := range visBits - 2 {
		away := (bit(n+1) - rest) / (top - rest) * fall
		if !near(math.Abs(away), keyed, narrowed) {
			return 0, false
		}
		if away < 0 {
			code |= 1 << n
		}
	}
	return code & 0x7f, bits.OnesCount(uint(code))%2 == 0
}

// scanLines is a sync pulse at 1,200 Hz in each line of a picture that lies from 1,500 to 2,300 Hz.
type scanLines []sstvMode

// Lines are laid over each other so many at a time, which a sound card's clock cannot smear much.
const fewestLines, mostLines = 4, 10

func (modes scanLines) in(s *scene) *Likeness {
	const mostTries = 6 // places in the recording
	return first(s.pitches(), func(p pitch) *Likeness {
		return first(modes, func(m sstvMode) *Likeness {
			lines := min(mostLines, int(p.length()/m.line)-2)
			span := float64(lines+2) * m.line
			for start := 0.0; lines >= fewestLines && start+span <= p.length(); start += max(span, p.length()/mostTries) {
				if depth, ok := p.syncs(m, start, lines); ok {
					return &Likeness{Variant: m.name, Evidence: fmt.Sprintf("Every %.5g ms, in %d lines together, its pitch leaves the picture's for about %.2g ms, by %.0f Hz or more%s",
						plain.Number(m.line), lines, plain.Number(m.sync), depth, p.where())}
				}
			}
			return nil
		})
	})
}

// syncs folds the lines, and returns how far the pulse lies from the nearest part of the picture.
func (p pitch) syncs(m sstvMode, start float64, lines int) (depth float64, ok bool) {
	const (
		leastDepth, mostDepth = 170, 1250 // hertz: black is 300 from the pulse and white 1,100, less what noise takes
		steps                 = 3         // in the length of a pulse
		leastPulses           = 0.75      // of the lines; at half the true period, half have one
		core                  = 0.7       // of the pulse, without its edges
	)
	folded := make([]float64, int(m.line/m.sync*steps))
	step := m.line / float64(len(folded))
	for i := range folded {
		sum := 0i
		for line := range lines {
			sum += p.turn(start+float64(line)*m.line+float64(i)*step, core*m.sync)
		}
		folded[i] = p.hertz(sum)
	}
	for _, side := range sides {
		levels := dsp.Scale(folded, side)
		at := floats.MinIdx(levels)
		picture := slices.Concat(levels[at:], levels[:at])[steps+1 : len(levels)-steps]
		depth, found := floats.Min(picture)-levels[at], 0.0
		if !(depth > leastDepth) || floats.Max(picture)-levels[at] > mostDepth {
			continue
		}
		for line := range lines {
			begins := start + float64(line)*m.line + float64(at)*step
			if math.Abs(p.over(begins, core*m.sync)-folded[at]) < leastDepth && station.Unsteadiness(p.z[p.place(begins):p.place(begins+m.line)]) < station.MostUnsteady {
				found++
			}
		}
		if found >= leastPulses*float64(lines) {
			return depth, true
		}
	}
	return 0, false
}

// lineBursts is a subcarrier whose envelope has two bursts of tone in each line, half a line apart.
type lineBursts struct {
	subcarrier, period float64
	tones              [2]float64
	cycles             float64
}

func (b lineBursts) in(s *scene) *Likeness {
	const (
		reach, standsOut, slack = 1400, 2.5, 0.01 // hertz; a burst over the median; of a line
		halfLine                = 0.5             // how far apart the two bursts come
		// AM leaves over half of its power in the carrier. In a stretch this long, in seconds, noise or FSK leaves a few hundredths.
		leastCarrier, steadyFor = 0.2, 0.01
	)
	return first(s.sounds(), func(sound wave) *Likeness {
		if sound.seconds() < 2*b.period {
			return nil
		}
		w := sound.loudest(2*mostLines*b.period).about(b.subcarrier, reach)
		if steady := max(1, int(steadyFor*w.rate)); !(dsp.Power(dsp.MovingAverage(w.z, steady, steady)) > leastCarrier*dsp.Power(w.z)) {
			return nil
		}
		envelope := dsp.Complex(dsp.RemoveDC(dsp.Abs(w.z)))
		var places, heights [2]float64
		for i, tone := range b.tones {
			length := b.cycles / tone * w.rate
			step := max(1, int(length/b.cycles))
			folded := fold(dsp.Abs(dsp.MovingAverage(dsp.Mix(nil, envelope, -tone/w.rate), max(1, int(length)), step)), b.period*w.rate/float64(step))
			at := floats.MaxIdx(folded)
			if places[i], heights[i] = float64(at)/float64(len(folded)), folded[at]/list.Median(folded); !(heights[i] > standsOut) {
				return nil
			}
		}
		if math.Abs(math.Remainder(places[1]-places[0]-halfLine, 1)) > slack {
			return nil
		}
		return &Likeness{Evidence: fmt.Sprintf("Every %g s a tone's envelope has a burst at %g Hz, and half a line later one at %g Hz, %.1f and %.1f times the usual level%s",
			b.period, b.tones[0], b.tones[1], heights[0], heights[1], w.where())}
	})
}

// fold returns the level that most periods of x reach at each place, so that what comes only once is lost.
func fold(x []float64, period float64) []float64 {
	places := make([][]float64, max(1, int(period)))
	for n, v := range x {
		i := min(len(places)-1, int(math.Mod(float64(n), period)))
		places[i] = append(places[i], v)
	}
	return list.Map(places, func(levels []float64) float64 {
		if slices.Sort(levels); len(levels) == 0 {
			return 0
		}
		return levels[(len(levels)-1)/2]
	})
}
