package decode

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
)

// MostSamples is how many are searched at once, which bounds the time and the memory.
const MostSamples = 1 << 21

// Part is the stretch of a file that was examined.
type Part struct {
	Start, End int
	// Left says that the file has two real channels that differ, and the first was read.
	Left bool
}

// File works on the samples from start to end, or on the strongest MostSamples of them.
// It then follows each signal further if it can, up to MostStreamed.
func File(ctx context.Context, f *capture.File, start, end int, known identify.Known, flagPrefix string) (r Result, err error) {
	part := Part{Start: start, End: end}
	if _, notOne := f.Real(0, 0); notOne != nil && !f.Complex {
		if part.Left = f.Channels == 2; !part.Left {
			return Result{}, notOne
		}
	}
	whole := part
	if end-start > MostSamples {
		if part, err = strongestPart(ctx, f, whole); err != nil {
			return Result{}, err
		}
	}
	x, err := chain.FromFile(f, part.Start, part.End-part.Start).Samples.All()
	if err != nil {
		return Result{}, err
	}
	if r, err = Samples(ctx, x, known, flagPrefix); err != nil {
		return Result{}, err
	}
	r.Part, r.Findings = part, slices.Concat(part.findings(f, end-start), r.Findings)
	for i := range r.Signals {
		r.Signals[i].Part = part
	}
	if r, err = withTurns(ctx, r, x, flagPrefix); err != nil {
		return Result{}, err
	}
	long := longCapture{f, whole, known, flagPrefix}
	for i, s := range r.Signals {
		if s.Part != part {
			s.Findings = slices.Insert(s.Findings, 0, chain.Finding{What: "part examined", Value: s.Part.describe(f),
				Evidence: "Several senders take turns, and this is one turn. Samples are counted from its start below."})
			r.Signals[i].Findings = slices.Concat(Part{End: f.Samples, Left: part.Left}.findings(f, f.Samples), s.Findings)
			continue
		}
		if s, err = long.follow(ctx, s); err != nil {
			return Result{}, err
		}
		s.Findings = slices.Concat(s.Part.findings(f, end-start), s.Findings)
		r.Signals[i] = s
	}
	// Samples in the wrong format are full of patterns, and any reading of those is invented.
	if r = r.ranked(); f.Report().Doubt != "" && !r.isVouchedFor() {
		unread := Signal{Chain: &chain.Chain{Offer: chain.Offer{Data: chain.FromSamples(x, known.Rate)}}, Part: part, Findings: part.findings(f, end-start)}
		r = Result{Signal: unread, Known: known, formatDoubt: f.Report().Doubt}
	}
	return r, ctx.Err()
}

// Read returns count samples from a place in the part's file. Those of a real
// capture are in I, with its second channel, if that differs, in Q.
func (p Part) Read(f *capture.File, from, count int) ([]complex128, error) {
	if f.Complex || p.Left {
		return f.IQ(from, count)
	}
	x, err := f.Real(from, count)
	return dsp.Complex(x), err
}

// strongestPart slides a window of MostSamples over whole, in steps of a block.
func strongestPart(ctx context.Context, f *capture.File, whole Part) (Part, error) {
	const blocksInWindow, leastRead, mostRead = 64, 256, 1 << 29
	const block = MostSamples / blocksInWindow
	length := whole.End - whole.Start
	// Of a very long file, only the start of each block is read.
	sampled := min(block, max(leastRead, int(float64(block)*mostRead/float64(length))))
	sums := []float64{0}
	for at := whole.Start; at < whole.End; at += block {
		x, err := whole.Read(f, at, min(sampled, whole.End-at))
		if err == nil {
			err = ctx.Err()
		}
		if err != nil {
			return Part{}, err
		}
		sums = append(sums, sums[len(sums)-1]+max(0, dsp.Power(x)-dsp.AbsSquared(dsp.Mean(x))))
	}
	start := min(whole.Start+bestWindow(sums, blocksInWindow)*block, whole.End-MostSamples)
	return Part{start, start + MostSamples, whole.Left}, nil
}

// bestWindow takes the running sums of the blocks' powers, and returns the first
// block of the strongest window. Many may do about as well. The middle one has
// room round a short burst; but if the very first is among them, it is chosen.
func bestWindow(sums []float64, length int) int {
	const (
		steady = 1.2  // no block of a steady signal has this many times the mean power
		slack  = 0.02 // of the windows' range of power: less is only noise
	)
	powers, blocks := dsp.Subtract(sums[length:], sums), dsp.Subtract(sums[1:], sums)
	first := floats.MaxIdx(powers)
	if floats.Max(blocks) < steady*powers[0]/float64(length) {
		return 0 // the power is steady
	}
	last, enough := first, powers[first]-slack*(powers[first]-floats.Min(powers))
	for first > 0 && powers[first-1] >= enough {
		first--
	}
	for last+1 < len(powers) && powers[last+1] >= enough {
		last++
	}
	if first == 0 {
		return 0
	}
	return (first + last) / 2
}

func (p Part) describe(f *capture.File) string {
	text := fmt.Sprintf("samples %d to %d, of %d", p.Start, p.End, f.Samples)
	if f.Rate > 0 {
		text += fmt.Sprintf(" (%.6g to %.6g s)", plain.Number(float64(p.Start)/f.Rate), plain.Number(float64(p.End)/f.Rate))
	}
	return text
}

func (p Part) findings(f *capture.File, offered int) (findings []chain.Finding) {
	if report := f.Report(); strings.Contains(report.FormatFrom, "content") {
		findings = append(findings, chain.Finding{What: "format", Value: fmt.Sprintf("%s (%s)", f.Format, report.Storage),
			Evidence: "Of the formats tried, this makes each sample easiest to predict from those before. --format chooses another."})
	}
	if p.End-p.Start < f.Samples {
		part := chain.Finding{What: "part examined", Value: p.describe(f),
			Evidence: "It was given. Samples are counted from its start below."}
		if offered > p.End-p.Start {
			part.Evidence = "No more is examined at once, and no other part is stronger; choose one with --start and --end. Samples are counted from its start below."
		}
		findings = append(findings, part)
	}
	if p.Left {
		findings = append(findings, chain.Finding{What: "channel", Value: "the first of two",
			Evidence: "The file was taken for stereo sound.", Rivals: []string{"the second: --channel 2", "the two as I and Q: --format iq"}})
	}
	return findings
}
