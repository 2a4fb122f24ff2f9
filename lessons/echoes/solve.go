package echoes

import (
	"cmp"
	"context"
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/dsp"
)

const (
	lowestRate, highestRate = 2 * symbolRate, 40 * symbolRate
	// Each window is searched over hop symbols, and holds all that a frame which starts there needs.
	hop, before = 32768, margin + 2*sightReach
)

// heard is a frame whose training was found.
type heard struct {
	payload  []byte  // nil if it was lost
	start    float64 // seconds
	offset   float64 // hertz
	paths    span
	mirrored bool
}

func solve(ctx context.Context, f *capture.File, progress lesson.Progress) (lesson.Solution, error) {
	if !(f.Rate >= lowestRate && f.Rate <= highestRate) {
		return lesson.Solution{}, fmt.Errorf("this receiver takes %g to %g million samples a second, not %g: resample the capture, or give its true rate with --rate",
			lowestRate/1e6, highestRate/1e6, f.Rate/1e6)
	}
	perSymbol := f.Rate / symbolRate
	total := int(float64(f.Samples) / perSymbol)
	var frames []heard
	for first := 0; first == 0 || first < total; first += hop {
		searched := min(hop, total-first)
		count := before + min(hop+frameSymbols(longestPayload), total-first) + before + margin
		origin := float64(first-before) * perSymbol
		from := max(0, int(origin))
		x, err := f.IQ(from, int(float64(count)*perSymbol))
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return lesson.Solution{}, err
		}
		y := matched(x, perSymbol, origin-float64(from), count)
		for _, s := range sightings(dsp.Every(y, samplesPerSymbol, 0), before, before+searched) {
			start := float64(max(0, first-before+s.start)) / symbolRate
			if len(frames) > 0 && start < frames[len(frames)-1].start+trainingLength/symbolRate { // the same frame again
				continue
			}
			frame := receive(ctx, y, s)
			frame.start = start
			frames = append(frames, frame)
		}
		progress(float64(first+searched) / float64(max(total, 1)))
	}
	if err := ctx.Err(); err != nil {
		return lesson.Solution{}, err
	}
	if len(frames) == 0 {
		return lesson.Solution{}, fmt.Errorf("found no training sequence in %d %s samples at %g million a second: "+
			"this is noise or another kind of capture, or it needs --format or --rate", f.Samples, f.Format, f.Rate/1e6)
	}
	return solution(frames)
}

// receive tries each way to read a frame, the likeliest first, until its CRC holds. y has samplesPerSymbol.
func receive(ctx context.Context, y []complex128, s sighting) heard {
	frame := heard{offset: s.offset * symbolRate}
	y = y[samplesPerSymbol*(s.start-margin):]
	y = y[:min(len(y), samplesPerSymbol*(frameSymbols(longestPayload)+2*margin))]
	var timings [][]complex128
	for phase := range samplesPerSymbol {
		timings = append(timings, dsp.Mix(nil, dsp.Every(y, samplesPerSymbol, phase), -s.offset))
	}
	// The strongest timing loses the least to the pulse's edges, which fold over and may cancel.
	power := func(y []complex128) float64 { return dsp.Power(y[margin:][:trainingLength]) }
	slices.SortFunc(timings, func(a, b []complex128) int { return cmp.Compare(power(b), power(a)) })
	tries := []struct {
		step float64
		wide bool // also models paths that were in a fade during the training
	}{{step: 0.01}, {step: 0.03}, {step: 0.003}, {step: 0.008, wide: true}}
	for _, try := range tries {
		for _, timing := range timings {
			symbols := dsp.Scale(timing, complex(1/math.Sqrt(power(timing)), 0))
			frame.paths = heardSpan(symbols)
			modelled := frame.paths
			if try.wide {
				modelled = span{-pathReach, pathReach}
			}
			// The training lies on a line, so a mirror only turns it, and cannot be told from it.
			for _, frame.mirrored = range []bool{false, true} {
				if frame.payload = read(symbols, modelled, try.step); frame.payload != nil || ctx.Err() != nil {
					return frame
				}
				symbols = dsp.Conj(symbols)
			}
		}
	}
	return frame
}

func solution(frames []heard) (lesson.Solution, error) {
	good := slices.DeleteFunc(slices.Clone(frames), func(f heard) bool { return f.payload == nil })
	if len(good) == 0 {
		return lesson.Solution{}, fmt.Errorf("found a training sequence at %.2f ms, but no frame whose CRC holds: "+
			"it is cut off, or too noisy for its echoes, or they move too fast; record a stronger signal, or for longer", 1e3*frames[0].start)
	}
	first := good[0]
	s := lesson.Solution{ConfirmedBy: lesson.ByCRC, Payload: first.payload, Packets: list.Map(good, func(f heard) string { return hex.EncodeToString(f.payload) })}
	s.Message, s.Copies = s.Packets[0], list.Count(s.Packets, s.Packets[0])
	if lesson.IsText(s.Payload) {
		s.Text = string(s.Payload)
		lines := strings.TrimRight(s.Text, "\r\n")
		s.Message = lines[strings.LastIndex(lines, "\n")+1:]
	}
	s.Notes = []string{fmt.Sprintf("The first frame starts at %.2f ms, with a carrier frequency offset (CFO) of %+d Hz. Its paths spread over %d symbols.",
		1e3*first.start, int(math.Round(first.offset)), first.paths.last-first.paths.first-2*spareTaps)}
	if first.mirrored {
		s.Notes = append(s.Notes, "Its spectrum is mirrored, as when I and Q are swapped.")
	}
	if lost := len(frames) - len(good); lost > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("Frames left out for failing their CRC or being cut off: %d.", lost))
	}
	return s, nil
}
