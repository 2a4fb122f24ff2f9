package decode

import (
	"context"
	"slices"

	"github.com/iqbook/iqbook/internal/decode/looks"
	"github.com/iqbook/iqbook/pkg/chain"
)

// Advice says where the work stopped, and what to do about it.
type Advice struct {
	Stuck string `json:"stuck"`
	Try   []Tip  `json:"try"`
}

// Tip is one thing to try, and the lesson that teaches it.
type Tip = looks.Tip

// named says what a signal looks like, unless it was read. Symbols that were found in what has none are dropped.
func (s Signal) named(ctx context.Context) Signal {
	if s.Protocol != "" || len(s.Chain.Data.Message) > 0 {
		return s
	}
	s.LooksLike = looks.Like(ctx, s.Chain, s.Band)
	if s.LooksLike != nil && s.LooksLike.NoSymbols && !s.HasMessage() {
		if s.Chain = s.Chain.Signal(); s.LooksLike.Sound != nil {
			s.Chain = audioOf(s.Chain)
		}
		s.Claim = s.Chain.Claims()
	}
	return s
}

func (s Signal) likeness() []chain.Finding {
	if s.LooksLike == nil {
		return nil
	}
	return []chain.Finding{{What: "looks like", Value: s.LooksLike.String(), Evidence: s.LooksLike.Evidence}}
}

// Advice returns nil if a message was found.
func (r Result) Advice() *Advice {
	if r.HasMessage() {
		return nil
	}
	if r.formatDoubt != "" {
		return &Advice{"the format is in doubt: " + r.formatDoubt, []Tip{{Text: "Samples in the wrong format are full of false patterns. Give the right --format.", Lesson: "samples"}}}
	}
	advice := r.generalAdvice()
	if like := r.LooksLike; like != nil {
		advice.Stuck, advice.Try = "it looks like "+like.String()+", which was not read", slices.Insert(advice.Try, 0, like.Try)
		if like.Sound != nil {
			advice.Stuck = "it looks like " + like.String() + ", which is for listening to"
		}
	} else if r.Known.Rate == 0 && r.Band.Bandwidth > 0 {
		advice.Try = slices.Insert(advice.Try, 0, Tip{Text: "Give its --rate. Most protocols, and pictures and speech, are known by their timing, so without one they are not looked for.", Lesson: "samples"})
	}
	if k := r.Known; k.Modulation != "" || k.SamplesPerSymbol > 0 || k.Carrier != nil {
		// It comes first, since a receiver that contradicts a hint is not heard.
		advice.Try = slices.Insert(advice.Try, 0, Tip{Text: "The modulation, symbol rate or carrier that you gave may be wrong, and readings that contradict it were refused. Leave each out in turn.", Lesson: "mystery"})
		if !r.HasSymbols() && r.Band.Bandwidth > 0 && r.LooksLike == nil {
			advice.Stuck = "there is a signal, but no symbols were found in it that agree with what you gave"
		}
	}
	return advice
}

func (r Result) generalAdvice() *Advice {
	switch {
	case r.LooksLike != nil:
		return &Advice{Try: []Tip{{Text: "Look at the spectrogram (the waterfall), and compare it with one of that kind.", Lesson: "spectra"}}}
	case r.HasSymbols():
		compare := Tip{Text: "Compare the bursts. What never changes is a preamble, a sync word or an address, and what changes is data.", Lesson: "wavebird"}
		if len(slices.Compact(r.Bits())) == 1 {
			compare = Tip{Text: "There is no different burst to compare. Record it again with another button or reading: what changes is data, and what stays is a preamble or an address.", Lesson: "sensor"}
		}
		return &Advice{"the bits spell no text, file or packet that is known", []Tip{
			compare,
			{Text: "If the end of a burst changes with all the rest, it is a checksum. XOR two bursts to see how it is made.", Lesson: "codes"},
			{Text: "If the bits come in long runs, or in a few set patterns, a line code remains. Try a rival's rate, with --samples-per-symbol.", Lesson: "wavebird"},
			{Text: "Bits that look random may be scrambled, or protected by forward error correction (FEC).", Lesson: "satellite"},
		}}
	case r.Band.Bandwidth > 0:
		return &Advice{"there is a signal, but no symbols were found in it, and it is like no kind that is known", []Tip{
			{Text: "Look at the spectrogram (the waterfall). A message may be painted there, and a bare tone or a sweep says nothing.", Lesson: "spectra"},
			{Text: "If it holds several signals, filter one out, or give its --carrier, --start and --end.", Lesson: "filters"},
			{Text: "If it is AM or FM sound, hear it with `iqbook listen FILE --out sound.wav`.", Lesson: "iq"},
			{Text: "If you can see symbols, measure them, and give --samples-per-symbol and --modulation.", Lesson: "yellow6"},
		}}
	}
	return &Advice{"nothing stands out from the noise", []Tip{
		{Text: "Samples read in the wrong format look like noise. Try another --format.", Lesson: "samples"},
		{Text: "A faint tone shows in a longer FFT.", Lesson: "spectra"},
		{Text: "A spread-spectrum (DSSS) signal may lie under the noise, where only its spreading code will find it.", Lesson: "gps"},
	}}
}
