package satellite

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol/ax25"
	"github.com/iqbook/iqbook/pkg/track"
)

// These tests follow the notebook's cells, to show that they suit any flag and seed.

func notebookLevels(audio []float64, guess, width, baud float64) []float64 {
	found := track.Bursts(dsp.Complex(audio), 480, dsp.Power(audio)/2)[0]
	baseband := func(hertz float64) []complex128 {
		return dsp.Filter(dsp.Mix(nil, dsp.Complex(audio[found.Start:found.End]), -hertz/sampleRate), dsp.LowPass(101, width/sampleRate))
	}
	x := baseband(guess)
	line, _ := dsp.PowerSpectrum(dsp.Multiply(x, x), 4096).Peak()
	timed := track.NewGardner(dsp.Boxcar(int(sampleRate/baud)), sampleRate/baud, 0.02).Process(nil, baseband(guess+line*sampleRate/2))
	return dsp.Real(track.NewCostas(2, 0.04).Process(nil, timed))
}

func randomFlag(seed uint64, longest int) string {
	const letters = "abcdefghijklmnopqrstuvwxyz0123456789_"
	random := rand.New(rand.NewPCG(seed, 9))
	inside := make([]byte, 1+random.IntN(longest-len("flag{}")))
	for i := range inside {
		inside[i] = letters[random.IntN(len(letters))]
	}
	return fmt.Sprintf("flag{%s}", inside)
}

func onlyPayload(stream []byte) string {
	if frames := ax25.Deframe(stream); len(frames) == 1 {
		return string(frames[0][16:])
	}
	return ""
}

func TestTheWalkthroughSuitsAnySeed(t *testing.T) {
	for seed := range uint64(seeds) {
		message := randomFlag(seed, 44)
		levels := notebookLevels(audioFrom(t, transmit, message, seed), 13500, 8000, 9600)
		plain := ax25.Descramble(bits.FromNRZI(levels))
		if got := onlyPayload(plain); got != message {
			t.Fatalf("seed %d: got %q, want %q", seed, got, message)
		}
		gaps := slices.DeleteFunc(bytes.Split(plain, ax25.Flags(1)), func(gap []byte) bool { return len(gap) < 8*17 })
		repeats := 1 - float64(bits.Errors(plain, plain[8:]))/float64(len(plain)-8)
		if frame, _ := encoded(message); !bytes.Equal(slices.MaxFunc(gaps, func(a, b []byte) int { return len(a) - len(b) }), frame) || repeats < 0.75 {
			t.Errorf("seed %d: the longest gap is not the frame, or too few bits repeat: %.2f", seed, repeats)
		}
		typical := math.Sqrt(dsp.Power(levels))
		if slices.ContainsFunc(levels[250:len(levels)-60], func(v float64) bool { return math.Abs(v) < typical/2 }) {
			t.Errorf("seed %d: a decision is in doubt", seed)
		}
		if onlyPayload(ax25.Descramble(bits.FromNRZI(levels[400:1100]))) != message {
			t.Errorf("seed %d: the frame is not within the symbols that the last figure takes", seed)
		}
		if levels[600] *= -1; onlyPayload(ax25.Descramble(bits.FromNRZI(levels))) != "" {
			t.Errorf("seed %d: symbol 600 is not in the frame", seed)
		}
	}
}

func TestTheWorkedSolutionSuitsAnySeed(t *testing.T) {
	for seed := range uint64(seeds / 2) {
		message := randomFlag(seed, 28)
		if got := onlyPayload(bits.FromNRZI(notebookLevels(audioFrom(t, transmitYourTurn, message, seed), 1550, 1000, 1200))); got != message {
			t.Errorf("seed %d: got %q, want %q", seed, got, message)
		}
	}
}
