package decode

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/decode/layers"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/identify"
)

// MostStreamed is how many samples a receiver or a channel goes through at most, a window
// at a time. It bounds the time: that is 56 s at 2.4 MS/s, or 46 minutes of sound.
const MostStreamed = 1 << 27

// longCapture follows signals beyond the part that was searched.
type longCapture struct {
	file       *capture.File
	whole      Part // what was asked for
	known      identify.Known
	flagPrefix string
}

// follow returns s as read from more of the capture, or s itself if that gives no more.
func (l longCapture) follow(ctx context.Context, s Signal) (Signal, error) {
	if s.Part == l.whole {
		return s, nil
	}
	if receive, ok := streamed(s.Chain); ok {
		return l.received(ctx, s, receive)
	}
	if !l.mayGoOn(s) || !s.HasMessage() && !isSlow(s) {
		return s, nil
	}
	s, err := l.narrowed(ctx, s)
	if receive, ok := streamed(s.Chain); ok && err == nil && s.Part != l.whole {
		return l.received(ctx, s, receive)
	}
	if s.Text() != "" && l.mayGoOn(s) {
		s.Findings = append(slices.Clip(s.Findings), chain.Finding{What: "doubt", Value: "the message may be cut short",
			Evidence: "The signal goes on beyond the part that was examined. Choose another with --start and --end."})
	}
	return s, err
}

// streamed returns the receiver that ends a chain, if no step before it needs its samples in memory.
func streamed(c *chain.Chain) (receive chain.Receive, ok bool) {
	for _, link := range c.Links() {
		for _, step := range link.Steps {
			switch step.(type) {
			case chain.Channel, chain.AM, chain.FM, chain.Receive:
				receive, ok = step.(chain.Receive)
			default:
				return receive, false
			}
		}
	}
	return receive, ok
}

// around returns up to length samples of what was asked for, with s's part in their middle, as the head of a chain.
func (l longCapture) around(s Signal, length int) (Part, *chain.Chain) {
	part := l.whole
	part.Start = max(part.Start, min((s.Part.Start+s.Part.End-length)/2, part.End-length))
	part.End = min(part.End, part.Start+length)
	head := s.Chain.Links()[0]
	x := chain.FromFile(l.file, part.Start, part.End-part.Start).Samples
	return part, &chain.Chain{Offer: chain.Offer{Data: chain.FromSource(x.Source, l.known.Rate, head.Data.Samples.Real)}}
}

// received runs a streamed chain over the longer part.
func (l longCapture) received(ctx context.Context, s Signal, receive chain.Receive) (_ Signal, err error) {
	part, at := l.around(s, MostStreamed)
	for _, link := range s.Chain.Links()[1:] {
		next := &chain.Chain{Offer: link.Offer, Before: at, Total: link.Total}
		lazy := slices.DeleteFunc(slices.Clone(link.Steps), func(step chain.Step) bool { _, is := step.(chain.Receive); return is })
		if next.Data, err = chain.Run(ctx, at.Data, lazy...); err != nil {
			return s, err
		}
		at.Next, at = []*chain.Chain{next}, next
	}
	frames, _, ok := offerFrames(ctx, at.Data, receive, receive.Standard)
	if at.Data = frames.Data; !ok || len(at.Data.Packets) < len(s.Chain.Data.Packets) {
		return s, ctx.Err()
	}
	restated := func(findings []chain.Finding) []chain.Finding {
		findings = slices.Clone(findings)
		if i := slices.IndexFunc(findings, func(f chain.Finding) bool { return f.What == frames.Findings[0].What }); i >= 0 {
			findings[i] = frames.Findings[0]
		}
		return findings
	}
	at.Findings, at.Claim.Copies = restated(at.Findings), frames.Claim.Copies
	shift := int(float64(s.Part.Start-part.Start) / at.Signal().Data.Samples.Scale)
	s.Band.Bursts = slices.Clone(s.Band.Bursts)
	for i := range s.Band.Bursts {
		s.Band.Bursts[i].Start += shift
		s.Band.Bursts[i].End += shift
	}
	searched := chain.Finding{What: "part searched", Value: fmt.Sprintf("samples %d to %d", s.Part.Start, s.Part.End),
		Evidence: fmt.Sprintf("The band and the bursts below are of these. The receiver that suited them then read all %d.", part.End-part.Start)}
	s.Chain, s.Part, s.Copies, s.Findings = at, part, at.Claim.Copies, slices.Insert(restated(s.Findings), 0, searched)
	return s, nil
}

// isSlow reports whether a signal's part may have been too short to show a message.
func isSlow(s Signal) bool {
	const plenty, longEnough = 2000, 10 // symbols, and seconds of audio
	x := s.Chain.Data.Samples
	if s.HasSymbols() {
		return float64(s.Part.End-s.Part.Start) < plenty*s.SamplesPerSymbol
	}
	return s.LooksLike == nil && (x.Rate == 0 || float64(x.Len) < longEnough*x.Rate)
}

// mayGoOn reports whether a signal reaches a cut end of its part, with no message that is plainly whole.
func (l longCapture) mayGoOn(s Signal) bool {
	bursts, scale := s.Band.Bursts, s.Chain.Signal().Data.Samples.Scale
	if len(bursts) == 0 || !s.HasSymbols() && s.Chain.Data.Samples.Detector == "" || s.HasMessage() && (s.Copies > 1 || s.Checked || isBraced(s.Text())) {
		return false
	}
	gap := max(longestPause*s.SamplesPerSymbol, scale)
	return s.Part.Start > l.whole.Start && float64(bursts[0].Start)*scale < gap ||
		s.Part.End < l.whole.End && float64(bursts[len(bursts)-1].End)*scale > float64(s.Part.End-s.Part.Start)-gap
}

// narrowed searches again, in a channel of a longer part, if the signal is narrow enough to be decimated.
func (l longCapture) narrowed(ctx context.Context, s Signal) (Signal, error) {
	enough := (min(l.whole.End-l.whole.Start, MostStreamed) + MostSamples - 1) / MostSamples
	channel, ok := layers.Narrowed(s.Chain.Links()[0], s.Carrier, 2*enough)
	if !ok {
		return s, nil
	}
	part, head := l.around(s, min(channel.Down*MostSamples, MostStreamed))
	data, err := channel.Run(ctx, head.Data)
	if err != nil {
		return s, err
	}
	x, err := data.Samples.All()
	if err != nil {
		return s, err
	}
	data.Samples = data.Samples.Holding(x)
	root, err := newSearch(l.known, l.flagPrefix).Run(ctx, data)
	if err != nil {
		return s, err
	}
	head.Next, root.Before, root.Steps, root.Apart = []*chain.Chain{root}, head, []chain.Step{channel}, true
	root.Findings = slices.Insert(root.Findings, 0, chain.Finding{What: "decimation", Value: fmt.Sprintf("by %d", channel.Down),
		Evidence: fmt.Sprintf("The signal is long and narrow. Below, frequencies count from %.5g cycles per sample, and a sample stands for %d of the capture's.", channel.Freq, channel.Down)})
	longer := resultOf(ctx, root, l.known).Signal
	if longer.Part = part; longer.compare(s) > 0 || longer.HasMessage() && len(longer.Payload()) > len(s.Payload()) {
		return longer, nil
	}
	return s, nil
}

// isBraced reports whether a text holds something between braces, as a whole flag does.
func isBraced(text string) bool {
	_, rest, _ := strings.Cut(text, "{")
	return strings.Contains(rest, "}")
}
