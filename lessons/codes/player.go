package codes

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"github.com/iqbook/iqbook/pkg/protocol/wavebird"
)

// Time is counted in readings: a controller looks at its buttons once for every four packets.
const (
	packetsPerReading = 4
	leastReadings     = 1000 // 16 s
	readingsPerLetter = 22   // at least
	squeezeReadings   = 15   // from rest to rest
	pressReading      = 4    // of a squeeze, at which Z goes down

	stickTravel = 110
	clickAbove  = 225 // where a trigger presses its button
)

// atRest is where the sticks and triggers lie when they are let go.
var atRest = wavebird.State{StickX: 134, StickY: 130, CStickX: 130, CStickY: 126, LeftTrigger: 26, RightTrigger: 22}

// play returns the readings of someone who mashes the buttons and stirs the
// sticks, and types text by pressing Z as the left trigger passes each byte.
func play(text []byte, random *rand.Rand) []wavebird.State {
	n := max(leastReadings, readingsPerLetter*(len(text)+1))
	stick, cStick := stir(n, random), stir(n, random)
	left, right := make([]float64, n), make([]float64, n)
	for at := random.IntN(60); at+squeezeReadings < n; at += squeezeReadings + random.IntN(80) {
		squeeze(right[at:], 40+80*random.Float64(), 150+70*random.Float64())
	}
	states := make([]wavebird.State, n)
	slot := n / (len(text) + 1)
	presses := make([]int, len(text))
	for i, letter := range text {
		at := slot/2 + i*slot + random.IntN(slot-squeezeReadings)
		passing := float64(letter) - float64(atRest.LeftTrigger)
		squeeze(left[at:], passing, passing+30+100*random.Float64())
		presses[i] = at + pressReading
		hold(states[presses[i]:], wavebird.Z, 4+random.IntN(5))
	}
	for _, button := range []wavebird.Buttons{wavebird.A, wavebird.A, wavebird.B, wavebird.B, wavebird.X, wavebird.Y,
		wavebird.Start, wavebird.Up, wavebird.Down, wavebird.Right, wavebird.Left} {
		for at := random.IntN(100); at < n; at += 12 + random.IntN(120) {
			hold(states[at:], button, 4+random.IntN(10))
		}
	}
	// axis adds the trembling of a last bit.
	axis := func(rest byte, moved float64) byte {
		return byte(max(0, min(255, math.Round(float64(rest)+moved+0.26*random.NormFloat64()))))
	}
	for i := range states {
		s := &states[i]
		s.StickX, s.StickY = axis(atRest.StickX, real(stick[i])), axis(atRest.StickY, imag(stick[i]))
		s.CStickX, s.CStickY = axis(atRest.CStickX, real(cStick[i])), axis(atRest.CStickY, imag(cStick[i]))
		s.LeftTrigger, s.RightTrigger = axis(atRest.LeftTrigger, left[i]), axis(atRest.RightTrigger, right[i])
		if s.LeftTrigger > clickAbove {
			s.Buttons |= wavebird.L
		}
		if s.RightTrigger > clickAbove {
			s.Buttons |= wavebird.R
		}
	}
	for i, at := range presses {
		states[at].LeftTrigger = text[i]
	}
	return states
}

func hold(states []wavebird.State, button wavebird.Buttons, readings int) {
	for i := range states[:min(readings, len(states))] {
		states[i].Buttons |= button
	}
}

// squeeze moves a trigger from rest, through passing at pressReading, to peak and back.
func squeeze(travel []float64, passing, peak float64) {
	const peakReading = 2 * pressReading
	for i := range squeezeReadings {
		switch t := float64(i); {
		case i <= pressReading:
			travel[i] = passing * t / pressReading
		case i <= peakReading:
			travel[i] = passing + (peak-passing)*math.Sin(math.Pi/2*(t-pressReading)/(peakReading-pressReading))
		default:
			travel[i] = peak * (squeezeReadings - t) / (squeezeReadings - peakReading)
		}
	}
}

// stir returns a stick's offsets from rest: by turns let go, and swung round its eight-cornered rim.
func stir(n int, random *rand.Rand) []complex128 {
	path := make([]complex128, n)
	var at complex128
	for i := 0; i < n; {
		rest, swing := 40+random.IntN(120), 40+random.IntN(60)
		angle, turn := 2*math.Pi*random.Float64(), (0.1+0.12*random.Float64())*float64(2*random.IntN(2)-1)
		for step := 0; step < rest+swing && i < n; step, i = step+1, i+1 {
			var thumb complex128
			if step >= rest {
				angle += turn
				offSide := math.Remainder(angle-math.Pi/8, math.Pi/4)
				thumb = cmplx.Rect(stickTravel*math.Pow(math.Cos(math.Pi/8)/math.Cos(offSide), 2), angle)
			}
			at += 0.85 * (thumb - at)
			path[i] = at
		}
	}
	return path
}
