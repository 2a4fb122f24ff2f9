package decode

import (
	"bytes"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/track"
)

// withTurns adds the signals that take turns, and that a search of them all together missed. x is the part that r's were found in.
func withTurns(ctx context.Context, r Result, x []complex128, flagPrefix string) (Result, error) {
	var others []Signal
	for _, turn := range r.turnsIn(x) {
		found, err := Samples(ctx, x[turn.Start:turn.End], r.Known, flagPrefix)
		if err != nil {
			return Result{}, err
		}
		s := found.Signal
		stands := s.isVouchedFor() || s.isFirm() && s.isKeyed() && r.LooksLike == nil && r.Known.Carrier == nil
		if stands && !slices.ContainsFunc(slices.Concat(r.Signals, others), s.isToldBy) {
			s.Part = Part{r.Part.Start + turn.Start, r.Part.Start + turn.End, r.Part.Left}
			others = append(others, s)
		}
	}
	r.Signals = slices.Concat(others, slices.DeleteFunc(slices.Clone(r.Signals), func(s Signal) bool { return slices.ContainsFunc(others, s.isBetterToldBy) }))
	return r, nil
}

// turnsIn returns the stretches that are worth a search of their own.
func (r Result) turnsIn(x []complex128) []transmission {
	if len(r.Signals) == 0 {
		return nil
	}
	scale := r.Chain.Signal().Data.Samples.Scale
	faint := list.Map(r.Band.Bursts, func(b track.Burst) track.Burst {
		return track.Burst{Start: int(scale * float64(b.Start)), End: int(scale * float64(b.End))}
	})
	all := transmissionsIn(x, list.JoinSpans(faint, longestPause/r.width()))
	if turns := firstOfEachKind(all); len(turns) > 1 {
		return turns
	}
	// Senders with like spectra may still keep different time. Then no pulse code fits them all, though some clock may.
	isBareOOK := r.Modulation == string(identify.OOK) && !r.demodulation().Data.Final
	if len(all) > 1 && (isBareOOK || r.isKeyed() && r.Guess) && !r.HasMessage() && r.LooksLike == nil {
		return []transmission{all[0], all[len(all)-1]}
	}
	return nil
}

// isKeyed reports whether the modulation is a remote's or a sensor's, which is plain from one turn with no message.
func (s Signal) isKeyed() bool {
	return slices.Contains([]identify.Modulation{identify.OOK, identify.ASK, identify.FSK}, identify.Modulation(s.Modulation))
}

// width is that of the signal's band, in the capture's cycles per sample.
func (s Signal) width() float64 { return s.Band.Bandwidth / s.Chain.Signal().Data.Samples.Scale }

// isOnCarrierOf reports whether s's band takes in the other's carrier.
func (s Signal) isOnCarrierOf(other Signal) bool {
	return math.Abs(math.Remainder(s.Carrier-other.Carrier, 1)) < s.width()
}

// keepsTimeWith reports whether two signals' symbols are of about one length.
func (s Signal) keepsTimeWith(other Signal) bool {
	const slack = 0.1 // the mean bit of a pulse code varies so much with the data
	return math.Abs(s.SamplesPerSymbol/other.SamplesPerSymbol-1) < slack
}

// isToldBy reports whether s, which is one turn, adds nothing to a signal that is known.
func (s Signal) isToldBy(known Signal) bool {
	if s.isVouchedFor() {
		return known.HasMessage() && (bytes.Contains(known.Payload(), s.Payload()) || s.Protocol != "" && s.Protocol == known.Protocol)
	}
	row, _ := list.Commonest(s.Bits())
	return s.isOnCarrierOf(known) && (known.HasMessage() || s.Modulation == known.Modulation && s.keepsTimeWith(known)) ||
		known.isFirm() && slices.ContainsFunc(known.Bits(), func(own string) bool { return strings.Contains(own, row) })
}

// isBetterToldBy reports whether one turn is a better account than s, which was made of several together.
func (s Signal) isBetterToldBy(turn Signal) bool {
	switch {
	case s.isVouchedFor():
		return turn.isVouchedFor() && bytes.Contains(turn.Payload(), s.Payload())
	case s.isFirm():
		return turn.isVouchedFor() && turn.isOnCarrierOf(s) && s.keepsTimeWith(turn)
	}
	return s.Chain.Signal().Before == nil || turn.isOnCarrierOf(s)
}
