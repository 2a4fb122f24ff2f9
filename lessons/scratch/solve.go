package scratch

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/capture"
)

// longestLine is in samples. Windows are twice as long and overlap by half, so some window holds each line whole.
const longestLine = 1 << 18

func solve(ctx context.Context, f *capture.File, progress lesson.Progress) (lesson.Solution, error) {
	var lines []line
	window, tones := make([]complex128, min(f.Samples, 2*longestLine)), false
	for start := 0; start == 0 || start+longestLine < f.Samples; start += longestLine {
		n, err := f.ReadIQ(window, start)
		if err != nil {
			return lesson.Solution{}, err
		}
		heard, someTones, err := receive(ctx, window[:n])
		if err != nil {
			return lesson.Solution{}, err
		}
		tones = tones || someTones
		for _, l := range heard {
			if l.start += float64(start); len(lines) == 0 || l.follows(lines[len(lines)-1]) {
				lines = append(lines, l)
			}
		}
		progress(float64(start+n) / float64(max(f.Samples, 1)))
	}
	switch {
	case len(lines) > 0:
		return solution(lines), nil
	case tones:
		return lesson.Solution{}, errors.New("found tones, but no line of the form $TEXT*CRC whose CRC holds: " +
			"the capture is too noisy, cut short, or of another kind; `iqbook decode` tries other kinds")
	}
	return lesson.Solution{}, fmt.Errorf("found no pair of tones in %d %s samples: this is noise or another kind of capture, or it needs --format", f.Samples, f.Format)
}

// follows reports whether l is a later line, and not one that an overlapping window has given already.
func (l line) follows(last line) bool {
	return l.start > last.start+characterBits*last.samplesPerBit
}

// solution makes the commonest text the message, and the first of those that tie.
func solution(lines []line) lesson.Solution {
	counts, texts := map[string]int{}, []string{}
	for _, l := range lines {
		if counts[l.text]++; counts[l.text] == 1 {
			texts = append(texts, l.text)
		}
	}
	best := slices.MaxFunc(lines, func(a, b line) int { return counts[a.text] - counts[b.text] })
	s := lesson.Found([]byte(best.text), counts[best.text], fmt.Sprintf(
		"The mark is near %+.3f cycles per sample, and the space near %+.3f. A bit is about %g samples.", best.mark, best.space, math.Round(best.samplesPerBit)))
	s.ConfirmedBy = lesson.ByCRC
	if len(texts) > 1 {
		s.Text = strings.Join(texts, "\n")
	}
	return s
}
