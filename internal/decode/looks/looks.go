// Package looks names the kind of signal that a capture resembles, when nothing could read it.
//
// Each kind is a row of one table, in kinds.go: its published numbers, given to a few general
// measurements. Frequencies are in hertz, and times in seconds.
package looks

import (
	"context"

	"github.com/iqbook/iqbook/pkg/analogue"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/identify"
)

// Likeness is a kind of signal that was recognised, and not read.
type Likeness struct {
	Name     string // such as "SSTV"
	Variant  string // such as "Martin M1"; it may be empty
	Evidence string // a sentence, with what was measured
	Try      Tip
	// NoSymbols says that no blind demodulator has a receiver for it, so any symbols that one found are wrong.
	NoSymbols bool
	Sound     *Sound // nil unless it is something to listen to
}

// Tip is one thing to try, and the lesson that teaches it.
type Tip struct {
	Text   string `json:"text"`
	Lesson string `json:"lesson"`
}

// Sound says how to play the samples of a chain's Signal, by analogue.NewReceiver.
type Sound struct {
	Mode    analogue.Mode // empty if they are sound already
	Carrier float64       // hertz from their centre
}

// String is the name, with any variant.
func (l Likeness) String() string {
	if l.Variant == "" {
		return l.Name
	}
	return l.Name + " (" + l.Variant + ")"
}

// sign is a measurement, with the numbers that one kind of signal would give.
type sign interface {
	// in gives the Evidence, and any Variant and Sound. It returns nil if the sign is not there.
	in(*scene) *Likeness
}

// Like returns what the signal of a chain resembles, or nil. band is the survey of that signal.
func Like(ctx context.Context, c *chain.Chain, band identify.Report) *Likeness {
	s := newScene(c, band)
	for _, k := range kinds {
		if k.noSymbols && len(c.Data.Packets) > 1 { // they would overrule it
			continue
		}
		for _, sign := range k.signs {
			if ctx.Err() != nil {
				return nil
			}
			if like := sign.in(s); like != nil {
				like.Name, like.Try, like.NoSymbols = k.name, k.try, k.noSymbols
				if like.Sound != nil && like.Sound.Mode == "" {
					like.Try = playIt
				}
				return like
			}
		}
	}
	return nil
}

// first returns the first likeness that look finds among some things.
func first[T any](things []T, look func(T) *Likeness) *Likeness {
	for _, thing := range things {
		if like := look(thing); like != nil {
			return like
		}
	}
	return nil
}

// near reports whether a measurement lies within a share of what it should be.
func near(got, want, share float64) bool { return got >= want*(1-share) && got <= want*(1+share) }

// sides are the two ways up that a spectrum can be: the lower sideband, or swapping I and Q, mirrors it.
var sides = []float64{1, -1}
