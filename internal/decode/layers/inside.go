package layers

import (
	"context"
	"fmt"
	"math"

	"github.com/iqbook/iqbook/internal/decode/extents"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
)

const (
	// A detector's channel is skirts times as wide as its signal, and is sampled so fast that
	// the phase turns by well under half a cycle in each sample.
	skirts, oversampling = 1.4, 1.4
	// voiceTop is the most hertz that a radio's audio reaches. Tones below it, as of SSTV, are audio already.
	voiceTop = 2700
	// leastFill keeps a narrow signal's filter short, when its rate is held up for the audio's sake.
	leastFill = 1.0 / 16
	// Audio has a rate between these where it can, and at least audioRoom samples for each cycle of its highest part.
	// A wide channel gets the higher, which keeps broadcast FM's pilot tone.
	leastAudioRate, mostAudioRate, audioRoom = 16e3, 48e3, 5
)

// Inside proposes the audio inside AM or FM, unless that is only the signal's own keying.
type Inside struct {
	identify.Known // given a Carrier, it looks only there
}

func (Inside) String() string { return "AM and FM" }

// Work counts the samples, unless they are a detector's already.
func (Inside) Work(at *chain.Chain) int {
	if at.Data.Kind != chain.KindSamples || at.Data.Samples.Detector != "" || at != at.Signal() {
		return 0
	}
	return at.Data.Samples.Len
}

// Propose offers one detector at most.
func (p Inside) Propose(ctx context.Context, at *chain.Chain) []chain.Offer {
	awaitSurvey(ctx, at, p.Known)
	x, signals := at.Data.Samples, modulated(at)
	e := extents.Extent{Width: 1} // a signal may leave no room for the noise to show
	switch {
	case len(signals) > 1 && at.Before == nil: // each has a channel, and is looked into there
		return nil
	case len(signals) > 0 && at.Before != nil: // a louder neighbour may have leaked in
		e = nearest(signals, x, x.Centre)
	case len(signals) > 0:
		e = signals[0]
	case len(extentsAt(at)) > 0 || x.Real:
		return nil
	}
	carrier := x.Centre*x.Scale + e.Centre
	if at.Links()[0].Data.Samples.Real && (carrier < skirts*e.Width || x.Rate > 0 && carrier*x.Rate < voiceTop) { // it is sound itself, and no carrier
		return nil
	}
	channel := detectorChannel(e, x.Rate)
	tuned, err := held(ctx, at.Data, channel)
	if err != nil {
		return nil
	}
	y, _ := tuned.Samples.All() // they are held
	l, ok := layerOf(y)
	if !ok || p.Carrier != nil && e.Gap(extents.Extent{Centre: (*p.Carrier - x.Centre) * x.Scale}) > e.Width {
		return nil
	}
	// The sidebands lie evenly about the carrier, though one side may have been too faint to find.
	offset, old := l.offset/float64(channel.Down), channel
	e.Centre, e.Width = math.Remainder(e.Centre+offset, 1), e.Width+2*math.Abs(offset)
	channel = detectorChannel(e, x.Rate)
	high := l.high * float64(channel.Down) / float64(old.Down)
	steps := []chain.Step{channel, l.detector}
	if down := audioDown(x.Rate/float64(channel.Down), high); down > 1 {
		steps = append(steps, chain.Channel{Width: rounded(1 / float64(down)), Down: down})
	}
	out, err := held(ctx, at.Data, steps...)
	if err != nil {
		return nil
	}
	return []chain.Offer{{Steps: steps, Data: out, Evidence: l.evidence, Findings: []chain.Finding{l.finding(out.Samples, tuned.Samples)}}}
}

func detectorChannel(e extents.Extent, rate float64) chain.Channel {
	width := min(1, skirts*e.Width)
	down := 1 / (oversampling * width)
	if rate > 0 {
		down = min(down, rate/leastAudioRate)
	}
	down = math.Floor(max(1, min(down, chain.MostDown)))
	return chain.Channel{Freq: rounded(e.Centre), Width: rounded(max(width, leastFill/down)), Down: int(down)}
}

// audioDown is how far to decimate audio whose highest part is at high cycles per sample.
func audioDown(rate, high float64) int {
	down := min(1/(audioRoom*high), chain.MostDown)
	if rate > 2*mostAudioRate {
		down = min(down, rate/mostAudioRate)
	} else if rate > 0 {
		down = min(down, rate/leastAudioRate)
	}
	return int(down)
}

func (l layer) finding(audio, channel chain.Samples) chain.Finding {
	how := fmt.Sprintf("The envelope is steady, and the frequency swings by %s, RMS", frequency(l.swing, channel))
	if audio.Detector == "AM" {
		how = fmt.Sprintf("The carrier's phase is steady, and its envelope swings by %.0f%%, RMS", 100*l.swing)
	}
	return chain.Finding{What: "layer", Value: fmt.Sprintf("audio inside %s, on a carrier at %s", audio.Detector, frequency(audio.Centre*channel.Scale, channel)),
		Evidence: fmt.Sprintf("%s. Most of that lies from %s to %s, %.0f dB above the noise, and it does not keep to two levels as plain keying would. What follows is of the audio.",
			how, frequency(l.low, channel), frequency(l.high, channel), dsp.DB(l.clarity))}
}
