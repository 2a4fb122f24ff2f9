package modem

import (
	"math"
	"slices"

	"github.com/iqbook/iqbook/pkg/dsp"
)

// A telephone's key sends the tone of its row and that of its column, in hertz.
var (
	dtmfRows    = []float64{697, 770, 852, 941}
	dtmfColumns = []float64{1209, 1336, 1477, 1633}
	dtmfKeys    = []string{"123A", "456B", "789C", "*0#D"}
)

// KeyPress is one DTMF key, heard in x[Start:End].
type KeyPress struct {
	Key        byte
	Start, End int
	Power      float64 // of the two tones, at their loudest
	Purity     float64 // their share of the power in the telephone band
	Mistuning  float64 // of the worse tone, as a share of its frequency
}

// DTMF returns the telephone keys that sound in x, which has rate samples a
// second; 4000 is the least that holds them. A key must last about 30 ms, and
// its tones be within 2.5% of their frequencies and 12 dB of each other.
func DTMF(x []float64, rate float64) (presses []KeyPress) {
	if !(rate >= 4000) || float64(len(x)) < rate/40 {
		return nil
	}
	down := max(1, int(rate/5000))
	x, rate = dsp.Resample(x, 1, down), rate/float64(down)
	// 24 ms parts the rows, and fits well within the shortest key.
	size := int(0.024 * rate)
	hop := size / 4
	var frames []KeyPress
	for at := 0; at+size <= len(x); at += hop {
		frame := keyIn(dsp.PowerSpectrum(x[at:at+size], 256), rate, size)
		frame.Start, frame.End = (at+(size-hop)/2)*down, (at+(size+hop)/2)*down
		frames = append(frames, frame)
	}
	for len(frames) > 0 {
		press, used, heard := firstPress(frames)
		frames = frames[used:]
		isSource := func(p KeyPress) bool {
			return p.Key == press.Key && press.Power < 0.4*p.Power && float64(press.Start-p.End) < 0.7*rate*float64(down)
		}
		if echo := slices.ContainsFunc(presses[max(0, len(presses)-4):], isSource); heard >= 4 && !echo {
			presses = append(presses, press)
		}
	}
	return presses
}

// keyIn judges the spectrum of size samples. Key is 0 if they hold none.
func keyIn(spectrum dsp.Spectrum, rate float64, size int) (frame KeyPress) {
	powerIn := func(low, high float64) (sum float64) {
		for _, p := range spectrum.Between(low/rate, high/rate).Power {
			sum += p
		}
		return sum
	}
	lobe := 1.5 * rate / float64(size)
	strongest := func(tones []float64) (index int, power, lobePower float64) {
		freq, power := spectrum.Between(0.9*tones[0]/rate, 1.1*tones[3]/rate).Peak()
		freq *= rate
		for i, tone := range tones {
			if math.Abs(freq-tone) < math.Abs(freq-tones[index]) {
				index = i
			}
		}
		frame.Mistuning = max(frame.Mistuning, math.Abs(freq/tones[index]-1))
		return index, power, powerIn(freq-lobe, freq+lobe)
	}
	row, low, lowLobe := strongest(dtmfRows)
	column, high, highLobe := strongest(dtmfColumns)
	frame.Power, frame.Purity = low+high, (lowLobe+highLobe)/powerIn(300, 2000)
	if frame.Purity > 0.55 && frame.Mistuning < 0.025 && max(low, high) < 16*min(low, high) {
		frame.Key = dtmfKeys[row][column]
	}
	return frame
}

// firstPress joins the leading frames that hold one key, and counts those that
// it used and those in which the key was heard. Noise may hide the key for a
// while, so only another key, or a dip in the power, ends it.
func firstPress(frames []KeyPress) (press KeyPress, used, heard int) {
	if press = frames[0]; press.Key == 0 {
		return press, 1, 0
	}
	press.Purity, press.Mistuning = 0, 0
	dip, missed := press.Power, 0
	for i, frame := range frames {
		if frame.Key == press.Key && dip < 0.4*min(press.Power, frame.Power) || missed > 4 {
			break
		}
		if dip = min(dip, frame.Power); frame.Power >= press.Power && frame.Key == press.Key {
			press.Power, dip = frame.Power, frame.Power
		}
		if missed++; frame.Key == press.Key {
			press.End, used, heard, missed = frame.End, i+1, heard+1, 0
			press.Purity += (frame.Purity - press.Purity) / float64(heard)
			press.Mistuning += (frame.Mistuning - press.Mistuning) / float64(heard)
		}
	}
	return press, used, heard
}
