package analogue

import (
	"math/cmplx"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/internal/guard"
	"github.com/iqbook/iqbook/pkg/track"
)

// broadcastSound stops short of the pilot, and of RDS, which lies 16.6 kHz above the stereo carrier.
var broadcastSound = band{15e3, 18e3}

const (
	pilotCutoff    = 400 // hertz; a narrower filter would lag a pilot that is off tune
	pilotBandwidth = 50  // hertz; the loop locks in a tenth of a second, to a pilot up to 20 Hz off
	// Stereo starts when the loop's lock passes the first, and stops below the second. Noise gives about 0.2.
	locked, unlocked = 0.7, 0.4
	// faintestPilot is a share of the deviation. A fainter tone is distortion of a mono station's sound.
	faintestPilot = pilotShare / 5
	lowestBass    = 10 // hertz; below it is only the constant that mistuning adds
)

// stereoDecoder undoes [Multiplex]. It mixes the pilot and the band round 38 kHz down to zero,
// locks a PLL to the pilot, and reads left-right at twice its phase. With no pilot it gives mono.
type stereoDecoder struct {
	// The three parts of the multiplex go through filters of one design, and so stay in step.
	sum                       *converter[float64]
	difference, pilot         *converter[complex128]
	differenceDown, pilotDown *dsp.Mixer

	pilotFilter *dsp.IIR[complex128]
	loop        *track.PLL
	stereo      fader
	emphasis    [2]*Emphasis
	blockers    [2]*dcBlocker

	multiplex, sums, phase     []float64
	mixed, differences, pilots []complex128
	ears                       [2][]float64
}

// newStereoDecoder returns a decoder for a multiplex of 120,000 samples a second or more.
// tau is as for [NewDeemphasis].
func newStereoDecoder(rate, tau float64) *stereoDecoder {
	requireMultiplexRate(rate)
	return &stereoDecoder{
		sum:            newConverter[float64](rate, broadcastSound),
		difference:     newConverter[complex128](rate, broadcastSound),
		pilot:          newConverter[complex128](rate, broadcastSound),
		differenceDown: dsp.NewMixer(-2 * Pilot / rate),
		pilotDown:      dsp.NewMixer(-Pilot / rate),
		pilotFilter:    dsp.NewIIR[complex128](dsp.Butterworth(2, float64(pilotCutoff)/AudioRate)),
		loop:           track.NewPLL(0, float64(pilotBandwidth)/AudioRate),
		emphasis:       [2]*Emphasis{NewDeemphasis(tau, AudioRate), NewDeemphasis(tau, AudioRate)},
		blockers:       [2]*dcBlocker{newDCBlocker(lowestBass), newDCBlocker(lowestBass)},
	}
}

// Process returns the sound that this much of the multiplex completes, at [AudioRate] and at the
// level that Multiplex was given. A NaN or an infinity counts as zero. dst may be nil.
func (d *stereoDecoder) Process(dst []Sound, multiplex []float64) []Sound {
	d.multiplex = append(d.multiplex[:0], multiplex...)
	for n, v := range multiplex {
		if !guard.Usable(complex(v, 0)) {
			d.multiplex[n] = 0
		}
	}
	d.sums = d.sum.process(d.sums, d.multiplex)
	d.differences = d.difference.process(d.differences, d.mixedBy(d.differenceDown))
	d.pilots = d.pilot.process(d.pilots, d.mixedBy(d.pilotDown))
	d.pilots = d.pilotFilter.Process(d.pilots, d.pilots)

	left, right := d.ears[0][:0], d.ears[1][:0]
	for n, sum := range d.sums {
		difference := d.detect(d.differences[n], d.pilots[n])
		left, right = append(left, (sum+difference)/soundShare), append(right, (sum-difference)/soundShare)
	}
	d.ears = [2][]float64{left, right}
	for i, ear := range d.ears {
		d.blockers[i].apply(d.emphasis[i].Process(ear, ear))
	}
	dst = dst[:0]
	for n := range left {
		dst = append(dst, Sound{left[n], right[n]})
	}
	return dst
}

func (d *stereoDecoder) mixedBy(mixer *dsp.Mixer) []complex128 {
	d.mixed = d.mixed[:0]
	for _, v := range d.multiplex {
		d.mixed = append(d.mixed, complex(v, 0))
	}
	return mixer.Process(d.mixed, d.mixed)
}

// detect returns one sample of half of left-right, or 0 in mono. Mixing has halved both its arguments.
func (d *stereoDecoder) detect(difference, pilot complex128) float64 {
	d.phase = d.loop.Process(d.phase, []complex128{pilot})
	if lock := d.loop.Lock(); lock < unlocked || 4*dsp.AbsSquared(pilot) < faintestPilot*faintestPilot {
		d.stereo.open = false
	} else if lock > locked {
		d.stereo.open = true
	}
	// The loop takes the pilot for cos φ, so θ is φ + 90° and the carrier, sin 2θ, is -sin 2φ.
	return d.stereo.next() * 2 * imag(difference*cmplx.Rect(1, -2*d.phase[0]))
}

// Stereo reports whether the decoder has a pilot at present.
func (d *stereoDecoder) Stereo() bool { return d.stereo.open }

// Delay returns how many samples late the sound is.
func (d *stereoDecoder) Delay() float64 { return d.sum.delay }
