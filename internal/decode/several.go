package decode

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/base/plain"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/estimate"
	"github.com/iqbook/iqbook/pkg/identify"
)

// resultOf lists each signal that a search found once, the best first.
func resultOf(ctx context.Context, root *chain.Chain, known identify.Known) Result {
	whole := signalFrom(ctx, root, known)
	var channels []Signal
	for _, next := range root.Next {
		if next.Apart {
			// The parts of one sound, such as a tune's notes, lie apart too.
			if s := signalFrom(ctx, next, known); !root.Data.Samples.Real && !s.isSpur() || s.isVouchedFor() || s.isFirm() && whole.LooksLike == nil && !isFaint(next) {
				channels = append(channels, s)
			}
		}
	}
	// They come strongest first, and a faint image of a signal may read just as well.
	channels = list.Distinct(channels, len(channels), sameMessage)
	return Result{Known: known, Signal: whole, Signals: merged(whole, channels)}.ranked()
}

// ranked puts the best signal first, and drops any that repeats a better one. With a given carrier, one is left.
func (r Result) ranked() Result {
	slices.SortStableFunc(r.Signals, func(a, b Signal) int { return b.compare(a) })
	r.Signals = list.Distinct(r.Signals, len(r.Signals), sameMessage)
	if len(r.Signals) == 0 {
		return r
	}
	if r.Signal = r.Signals[0]; r.Known.Carrier != nil {
		r.Signals = r.Signals[:1]
	}
	return r
}

// signalFrom returns the best explanation of a capture or a channel. Without symbols, that is any detector's audio.
func signalFrom(ctx context.Context, from *chain.Chain, known identify.Known) Signal {
	best := from.Best()
	if best == from {
		best = audioOf(from)
	}
	s := newSignal(ctx, best, known)
	if x := from.Data.Samples; s.Modulation == "" {
		if s.Carrier = audioOf(from).Data.Samples.Centre; audioOf(from) == from {
			s.Carrier = math.Remainder(x.Centre+s.Band.Carrier/x.Scale, 1)
		}
	} else if x.Scale != 1 || x.Centre != 0 || s.isInAudio() {
		s.Findings = append(s.Findings, chain.Finding{What: "in the capture", Value: fmt.Sprintf("a carrier at %s, and %.5g samples per symbol", frequency(s.Carrier, known.Rate), plain.Number(s.SamplesPerSymbol)),
			Evidence: "Those above count in the channel or the audio. These are the same, in the capture's own samples."})
	}
	s.Findings = append(s.Findings, s.refusal(known)...)
	return s
}

// audioOf returns the detector that was offered for a capture or a channel, or else that itself.
func audioOf(from *chain.Chain) *chain.Chain {
	if i := slices.IndexFunc(from.Next, func(c *chain.Chain) bool { return c.Data.Kind == chain.KindSamples && c.Data.Samples.Detector != "" }); i >= 0 {
		return from.Next[i]
	}
	return from
}

// isInAudio reports whether the signal was read from a detector's audio.
func (s Signal) isInAudio() bool {
	return slices.ContainsFunc(s.Chain.Links(), func(c *chain.Chain) bool { return c.Data.Kind == chain.KindSamples && c.Data.Samples.Detector != "" })
}

// isFaint reports whether a channel is as weak, beside its capture, as the distortion of a sound card or a synthesiser.
func isFaint(channel *chain.Chain) bool {
	const distortion = 1e-4 // of the power

	part, _ := channel.Data.Samples.All() // both are in memory
	all, _ := channel.Before.Data.Samples.All()
	return dsp.Power(part) < distortion*dsp.Power(all)
}

// isSpur reports whether nothing was found in a channel but a carrier that never stops.
func (s Signal) isSpur() bool {
	const spurShare = 0.75 // of the power; keying leaves half in the carrier
	x := s.Chain.Data.Samples
	if s.HasSymbols() || s.LooksLike != nil || x.Detector != "" || len(s.Band.Bursts) != 1 {
		return false
	}
	samples, _ := x.All() // a channel's are in memory
	return estimate.OccupiedBand(samples).LineShare > spurShare
}

// isFirm reports whether the signal's modulation is a fact.
func (s Signal) isFirm() bool { return s.HasSymbols() && !s.Guess }

// isVouchedFor reports whether language or a checksum, and not only a likely layout, speaks for the message.
func (s Signal) isVouchedFor() bool { return len(s.Chain.Data.Message) > 0 || s.Checked }

// compare puts a message above symbols, and symbols above none; and then goes by the evidence.
func (s Signal) compare(other Signal) int {
	stage := func(s Signal) int {
		return list.Count([]bool{s.HasMessage(), s.HasMessage() || s.isFirm(), s.HasSymbols()}, true)
	}
	return cmp.Or(cmp.Compare(stage(s), stage(other)), cmp.Compare(s.Chain.Total, other.Chain.Total))
}

// sameMessage is true of a signal and its image or harmonic, and of FSK and one of its tones.
func sameMessage(a, b Signal) bool {
	return a.HasMessage() && b.HasMessage() && bytes.Equal(a.Payload(), b.Payload())
}

// merged returns the channels' signals and the capture's own, less whichever is the worse account of the same signal.
func merged(whole Signal, channels []Signal) []Signal {
	if named := asOne(whole, channels); named != nil {
		return named
	}
	if len(channels) == 0 || !whole.HasSymbols() {
		if len(channels) == 0 && (whole.HasSymbols() || whole.LooksLike != nil || whole.Band.Bandwidth > 0) {
			return []Signal{whole}
		}
		return channels
	}
	same := sameAs(whole, channels)
	var others []Signal
	packets, isBettered := 0, false
	for i, s := range channels {
		if !slices.Contains(same, i) {
			others = append(others, s)
			continue
		}
		packets += len(s.Chain.Data.Packets)
		x := s.Chain.Signal().Data.Samples
		isImage := sameMessage(s, whole) && 2*math.Abs(math.Remainder(x.Centre-whole.Band.Carrier, 1)) > 1/x.Scale+whole.Band.Bandwidth
		isBettered = isBettered || s.compare(whole) > 0 && !isImage
	}
	// A protocol's receiver may have read every carrier at once.
	if own := len(whole.Chain.Data.Packets); own > 0 && packets >= own && len(same) > 1 || isBettered && packets >= own || len(same) == 0 && !whole.HasMessage() {
		return channels
	}
	return append(others, whole)
}

// sameAs returns the indices of the channels that hold what the capture's own chain explains: the
// one on its carrier, or both if that lies between two; and any with frames of its protocol.
func sameAs(whole Signal, channels []Signal) (same []int) {
	const alike = 0.25 // of their distance: how nearly two tones must lie to each side of a carrier
	away := list.Map(channels, func(s Signal) float64 { return math.Remainder(s.Chain.Signal().Data.Samples.Centre-whole.Carrier, 1) })
	nearest := list.Best(list.Range(0, len(away)), func(i int) float64 { return -math.Abs(away[i]) })
	for i, s := range channels {
		scale := s.Chain.Signal().Data.Samples.Scale
		// A protocol's receiver may have found a faint signal beside the channel's own.
		isOther := s.isVouchedFor() && whole.Checked && s.Protocol != whole.Protocol && math.Abs(s.Carrier-whole.Carrier)*scale > s.Band.Bandwidth
		inside := 2*math.Abs(away[i])*scale < 1 && !isOther
		flanks := !s.HasMessage() && (whole.HasMessage() || whole.isFirm()) &&
			slices.ContainsFunc(away, func(other float64) bool {
				return math.Abs(other+away[i]) < alike*math.Abs(away[i]) && math.Abs(away[i]) < (1+alike)*math.Abs(away[nearest])
			})
		isLobe := !s.HasSymbols() && s.LooksLike == nil && whole.isFirm() && math.Abs(away[i])*whole.SamplesPerSymbol < 1
		isKey := whole.Modulation == string(identify.DTMF) && s.compare(whole) < 0
		if i == nearest && inside || flanks || isLobe || isKey || sameMessage(s, whole) || whole.Protocol != "" && s.Protocol == whole.Protocol {
			same = append(same, i)
		}
	}
	return same
}
