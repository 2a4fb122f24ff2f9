package samples

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/printable"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/estimate"
	"github.com/iqbook/iqbook/pkg/track"
)

const (
	fewestSamples = 32
	mostSamples   = 50_000_000 // the receiver holds the whole signal in memory
	// periodSearch is how many samples are searched for the message's length.
	periodSearch = 1 << 20
	// mostScatter is what a believable message may have; a tone has 0.19, and noise 0.36.
	mostScatter = 0.14
	// clearScatter is the most at which wrong bits are rare: about one in 2,000.
	clearScatter = 0.085
	// edgeEvidence, in bits, is for each edge of the recording that is the message's too.
	edgeEvidence = 4
	upright      = 0 // the turn in which the higher level is a 1
)

var errNoSignal = errors.New("found no two levels, even after averaging: this is noise, or another kind of capture")

func receive(ctx context.Context, wave []float64) (lesson.Solution, error) {
	if len(wave) < fewestSamples {
		return lesson.Solution{}, fmt.Errorf("%d samples are too few: four bytes take %d", len(wave), fewestSamples)
	}
	if power := dsp.Power(wave); math.IsNaN(power) || math.IsInf(power, 0) {
		return lesson.Solution{}, errors.New("some samples are not finite numbers; check the format")
	}
	from, to := busySpan(wave)
	averaged, repeats := averageCopies(wave[from:to])
	l := findLevels(averaged)
	if !(l.scatter < mostScatter) || len(averaged) < 8 {
		return lesson.Solution{}, errNoSignal
	}
	decided := l.decide(averaged)
	r := lesson.Loop{
		Turns: [][]byte{decided, inverse(decided)}, Step: 1, Once: !repeats,
		Start: lesson.Edge{At: -from, Evidence: edgeEvidence}, End: lesson.Edge{At: len(wave) - from, Evidence: edgeEvidence},
	}.Best(func(r lesson.Reading) float64 {
		if ctx.Err() != nil {
			return 0
		}
		// Among readings that are not text, how far from it they are means nothing.
		return max(0, bits.TextScore(r.Message)) + r.Framing(upright)
	})
	if err := ctx.Err(); err != nil {
		return lesson.Solution{}, err
	}
	isText := bits.TextScore(r.Message) > 0
	if !isText && !isPrintable(r.Message) {
		if length := symbolLength(decided); length > 0 {
			return lesson.Solution{}, fmt.Errorf("found one pattern of %d samples, sent in either polarity, where each sample should be a bit: this is another kind of capture", length)
		}
		if !repeats && l.scatter > clearScatter {
			return lesson.Solution{}, errNoSignal
		}
	}
	received := l.decide(wave[(from+r.Start)%8:])
	var notes []string
	if r.Turn != upright {
		received, notes = inverse(received), []string{"The polarity is inverted: the lower level is a 1."}
	}
	if !isText {
		notes = append(notes, "Nothing looks like text, so the byte boundaries and the polarity may be wrong.")
	} else if r.Edges == 0 {
		notes = append(notes, "Neither edge of the recording is the message's, so its first character was judged from the text.")
	}
	if l.scatter > clearScatter {
		notes = append(notes, "The two levels nearly touch even after averaging, so a few bits may be wrong.")
	}
	s := lesson.Found(r.Message, bytes.Count(bits.Pack(received, bits.HighFirst), r.Message), notes...)
	if l.scatter > clearScatter {
		s.Suspect("Some bits have no margin.")
	}
	if !repeats && (from == 0 && r.Start != 0 || to == len(wave) && (to-from-r.Start)%8 != 0) {
		s.SuspectCut()
	}
	s.SuspectSlip()
	return s, nil
}

// isPrintable reports whether message is printable ASCII, and too long to be so by chance.
func isPrintable(message []byte) bool {
	return len(message) > 2 && printable.All(message)
}

// busySpan leaves out any long quiet before and after the transmission. It looks
// at the changes between samples, which an offset does not affect. A run of equal
// bits is as quiet as silence, so it keeps every gap, and any short quiet at an end.
func busySpan(wave []float64) (from, to int) {
	const window, quietShare = 128, 0.25
	changes, loudest := dsp.Subtract(wave[1:], wave), 0.0
	for piece := range slices.Chunk(changes, window) {
		loudest = max(loudest, dsp.Power(piece)*float64(len(piece))/window)
	}
	from, to = 0, len(wave)
	if !(quietShare*loudest > 0) {
		return from, to
	}
	if bursts := estimate.BurstsAbove(changes, window, quietShare*loudest); len(bursts) > 0 {
		if start := bursts[0].Start; start > 2*window {
			from = start
		}
		if end := bursts[len(bursts)-1].End; end < to-2*window {
			to = end
		}
	}
	return from, to
}

// averageCopies returns the average of the copies in wave, or wave itself if it
// does not repeat. A message is whole bytes long wherever its bytes begin.
func averageCopies(wave []float64) (averaged []float64, repeats bool) {
	l := findLevels(wave)
	data := bits.Pack(l.decide(wave[:min(len(wave), periodSearch)]), bits.HighFirst)
	period := 8 * bits.Period(data)
	if period == 8*len(data) {
		return wave, false
	}
	averaged = track.Average(wave, period)
	var unexplained float64
	for n, v := range wave {
		unexplained += (v - averaged[n%period]) * (v - averaged[n%period])
	}
	// What differs between copies by more than noise explains is no copy: text can resemble itself.
	if share := unexplained / float64(len(wave)) / l.variance; share > 0.01 && share > 3*l.scatter {
		return wave, false
	}
	return averaged, true
}

// symbolLength returns the length of the one pattern that, upright or upside
// down, makes up nearly all of the bits, or 0 if there is none. Bits that last
// several samples have one, and so has a spreading code.
func symbolLength(decided []byte) int {
	const longest, fewestSymbols = 128, 4
	decided = decided[:min(len(decided), 1<<16)]
	for length := 2; length <= longest && length*fewestSymbols <= len(decided); length++ {
		changes := make([]int, length)
		for n := 1; n < len(decided); n++ {
			changes[n%length] += int(decided[n] ^ decided[n-1])
		}
		settled := 0 // places at which the level always changes, or never does
		for _, count := range changes {
			if share := float64(count*length) / float64(len(decided)); share < 0.15 || share > 0.85 {
				settled++
			}
		}
		if settled >= length-1 {
			return length
		}
	}
	return 0
}
