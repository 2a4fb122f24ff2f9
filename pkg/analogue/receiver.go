package analogue

import (
	"math"
	"slices"

	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/internal/guard"
)

// Mode is a way of putting sound on a carrier.
type Mode string

// The modes, with the band that a [Receiver] takes for each.
const (
	AM  Mode = "am"  // amplitude modulation: ±5 kHz
	USB Mode = "usb" // upper sideband: from 150 to 3,300 Hz above the carrier, which is not sent
	LSB Mode = "lsb" // lower sideband: the same below it
	FM  Mode = "fm"  // narrow FM, as from a walkie-talkie: ±8 kHz
	WFM Mode = "wfm" // wide FM, as broadcast, in stereo if it has a pilot: ±115 kHz
)

// LeastRate returns the fewest samples a second that a [Receiver] of this mode takes.
func (m Mode) LeastRate() float64 {
	if m == WFM {
		return leastMultiplexRate
	}
	return 2000
}

// Receiver turns one station in a stream of I/Q into sound, at [AudioRate].
//
// The I/Q may have any level. FM is at ±1 for a deviation of 5 kHz, and has a squelch, which
// silences it while there is only noise. WFM is at the level that [Multiplex] was given. AM and the
// sidebands have an AGC, which brings their peaks to about ±1.
type Receiver struct {
	tuner *dsp.Mixer
	tuned []complex128
	sound []Sound
	detector
}

// detector is the part of a receiver that its mode decides. It may overwrite the samples.
type detector interface {
	detect(dst []Sound, tuned []complex128) []Sound
	delay() float64
}

// NewReceiver returns a receiver for the station whose carrier is so many hertz from the centre.
// tau is as for [NewDeemphasis], and is usually 0 for every mode but WFM.
func NewReceiver(mode Mode, rate, carrier, tau float64) *Receiver {
	guard.Require(slices.Contains([]Mode{AM, USB, LSB, FM, WFM}, mode), "analogue: the modes are AM, USB, LSB, FM and WFM")
	guard.Require(rate >= mode.LeastRate() && rate <= mostRate, "analogue: a receiver takes from 2,000 to 1e9 samples a second, and for WFM from 120,000")
	guard.Require(math.Abs(carrier) <= rate/2, "analogue: a carrier is in hertz from the centre, within half the rate")
	r := new(Receiver)
	if mode == WFM {
		r.detector = newWide(rate, tau)
	} else {
		r.detector = newNarrow(mode, rate, tau)
	}
	r.tuner = dsp.NewMixer(-(carrier + mode.middle()) / rate)
	return r
}

// Process returns the sound that x completes. A NaN or an infinity counts as zero. dst may be nil.
func (r *Receiver) Process(dst []Sound, x []complex128) []Sound {
	const atOnce = 1 << 13 // few enough to stay in the processor's cache from stage to stage
	dst = dst[:0]
	for part := range slices.Chunk(x, atOnce) {
		r.tuned = append(r.tuned[:0], part...)
		for n, v := range part {
			if !guard.Usable(v) {
				r.tuned[n] = 0
			}
		}
		r.sound = r.detect(r.sound, r.tuner.Process(r.tuned, r.tuned))
		dst = append(dst, r.sound...)
	}
	return dst
}

// Stereo reports whether the receiver has a stereo station's pilot at present.
func (r *Receiver) Stereo() bool {
	w, ok := r.detector.(*wide)
	return ok && w.decoder.Stereo()
}

// Delay returns how many samples late the sound is.
func (r *Receiver) Delay() float64 { return r.delay() }
