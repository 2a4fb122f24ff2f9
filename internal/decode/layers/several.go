// Package layers proposes the steps from samples to samples: a channel for each
// of several signals, and the audio inside AM or FM.
package layers

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/decode/extents"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
)

const (
	// mostSignals bounds the work. The weakest are left out.
	mostSignals = 12
	// A channel is from tightest to roomiest times as wide as its signal. The finders want empty
	// spectrum round it, to measure the noise; and the filter's edges must not cut into it.
	tightest, roomiest = 1.25, 5
	// readable is the least density of a signal, over the noise's. BPSK has 5 where one bit in 10,000 is wrong.
	readable = 4
	// harmlessShare of a signal's power is too little in a tone to be worth filtering out.
	harmlessShare = 0.1
)

// Several proposes a channel for each signal in a capture, if there is more than one.
type Several struct {
	identify.Known // given a Carrier, it offers only the nearest signal
}

func (Several) String() string { return "several signals" }

// Work counts the samples of the capture.
func (Several) Work(at *chain.Chain) int {
	if at.Before != nil {
		return 0
	}
	return at.Data.Samples.Len
}

// Propose offers each with no evidence, since it is no rival to the others.
func (s Several) Propose(ctx context.Context, at *chain.Chain) (offers []chain.Offer) {
	awaitSurvey(ctx, at, s.Known)
	x, signals := at.Data.Samples, modulated(at)
	count := len(signals)
	if count < 2 || isLogic(x) {
		return nil
	}
	if s.Carrier != nil {
		signals = []extents.Extent{nearest(signals, x, *s.Carrier)}
	}
	for _, e := range signals[:min(len(signals), mostSignals)] {
		step := channelFor(e, extentsAt(at), x.Real)
		if out, err := held(ctx, at.Data, step); err == nil {
			offers = append(offers, chain.Offer{Steps: []chain.Step{step}, Data: out, Apart: true, Findings: []chain.Finding{{
				What: "channel", Value: fmt.Sprintf("%s wide, round %s", frequency(step.Width, x), frequency(step.Freq, x)),
				Evidence: fmt.Sprintf("Of %d bands that come and go independently, this one stands %.0f dB above the noise. Below, frequencies count from its middle, and a sample stands for %d of the capture's.",
					count, dsp.DB(1+e.Strength/e.Width), step.Down)}}})
		}
	}
	return offers
}

// isLogic is true of a real wave that keeps to two levels. It is one signal, though its sharp edges fill other bands.
func isLogic(x chain.Samples) bool {
	const near, nearlyAll = 0.05, 0.95 // of the step between the levels; and of the samples, since some lie on edges
	if !x.Real {
		return false
	}
	wave, _ := x.All() // what cannot be read is silent
	low, high, onLevel := math.Inf(1), math.Inf(-1), 0.0
	for _, v := range wave {
		low, high = min(low, real(v)), max(high, real(v))
	}
	for _, v := range wave {
		if min(real(v)-low, high-real(v)) < near*(high-low) {
			onLevel++
		}
	}
	return onLevel > nearlyAll*float64(len(wave))
}

// awaitSurvey lets the survey, which others need anyway, finish first. It too takes one FFT of everything, and two at once need much memory.
func awaitSurvey(ctx context.Context, at *chain.Chain, known identify.Known) {
	identify.Survey(ctx, at, known)
}

// extentsAt measures each chain once.
func extentsAt(at *chain.Chain) []extents.Extent {
	return chain.Shared(at, func() []extents.Extent {
		x, _ := at.Data.Samples.All() // what cannot be read is silent
		return extents.Signals(x)
	})
}

// modulated leaves out the bare tones, and what is too faint to read.
func modulated(at *chain.Chain) []extents.Extent {
	return slices.DeleteFunc(slices.Clone(extentsAt(at)), func(e extents.Extent) bool { return e.Bare || e.Strength < readable*e.Width })
}

// nearest takes a carrier in cycles per sample of the capture.
func nearest(signals []extents.Extent, x chain.Samples, carrier float64) extents.Extent {
	return list.Best(signals, func(e extents.Extent) float64 {
		return -e.Gap(extents.Extent{Centre: (carrier - x.Centre) * x.Scale})
	})
}

// channelFor keeps clear of the neighbours, and decimates so far that noise fills the new rate.
func channelFor(e extents.Extent, all []extents.Extent, isReal bool) chain.Channel {
	width := min(1, roomiest*e.Width)
	for _, other := range all {
		if gap := e.Gap(other); gap >= 0 && (!other.Bare || other.Strength > harmlessShare*e.Strength) {
			width = min(width, e.Width+2*gap)
		}
	}
	if isReal { // its own mirror image is a neighbour too
		width = min(width, 2*e.Centre, 1-2*e.Centre)
	}
	down := max(1, min(int(math.Ceil(1/max(width, e.Width))), int(1/(tightest*e.Width)), chain.MostDown))
	return chain.Channel{Freq: rounded(e.Centre), Width: rounded(min(max(width, tightest*e.Width), 1/float64(down))), Down: down}
}

// Narrowed returns a channel for the signal on a carrier, in the capture at the head of a chain. It reports whether there is one.
// Sound stays real if that lets it be decimated by enough, since keys and tones are then still where they belong.
func Narrowed(capture *chain.Chain, carrier float64, enough int) (chain.Channel, bool) {
	x, signals := capture.Data.Samples, modulated(capture)
	if len(signals) == 0 {
		return chain.Channel{}, false
	}
	e := nearest(signals, x, carrier)
	step := channelFor(e, extentsAt(capture), x.Real)
	if down := min(enough, int(1/(tightest*(2*e.Centre+e.Width)))); x.Real && down >= min(enough, step.Down) {
		step = chain.Channel{Width: rounded(1 / float64(down)), Down: down}
	}
	return step, step.Down > 1
}

// held runs steps, and keeps the samples that they give in memory.
func held(ctx context.Context, in chain.Data, steps ...chain.Step) (chain.Data, error) {
	out, err := chain.Run(ctx, in, steps...)
	if err != nil {
		return chain.Data{}, err
	}
	x, err := out.Samples.All()
	out.Samples = out.Samples.Holding(x)
	return out, err
}

// rounded keeps a step's literal short.
func rounded(v float64) float64 {
	const digits = 6
	if scale := math.Pow(10, digits-math.Ceil(math.Log10(math.Abs(v)))); !math.IsInf(scale, 0) {
		return math.Round(v*scale) / scale
	}
	return v
}

// frequency words a number of x's cycles per sample, in hertz if the rate is known.
func frequency(cycles float64, x chain.Samples) string {
	if x.Rate > 0 {
		return fmt.Sprintf("%.0f Hz", cycles*x.Rate)
	}
	return fmt.Sprintf("%.5g cycles per sample", cycles/x.Scale)
}
