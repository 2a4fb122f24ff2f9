package capture

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/iqbook/iqbook/internal/base/datatype"
	"github.com/iqbook/iqbook/internal/base/infer"
)

// How much silence is searched at each place in a file, in bytes.
const (
	reachToCheck = 128 << 10
	reachToGuess = 256 << 20
)

// settleFormat decides how the bytes are read: by the flags, then the header,
// the name, what is assumed, and last the content.
func (o *opened) settleFormat(r request, name infer.Name) error {
	o.report.Details = append(o.report.Details, o.layout.details...)
	o.report.Warnings = append(o.report.Warnings, o.layout.warnings...)
	settle := o.settleHeaded
	if o.layout.container == containerRaw {
		settle = o.settleRaw
	}
	stored, channels, err := settle(r, name)
	if err != nil {
		return err
	}
	if r.forced.Channel > channels {
		return fmt.Errorf("has no channel %d, only %d of %s", r.forced.Channel, channels, stored)
	}
	o.codec = newCodec(o.layout, stored, channels, r.forced.Channel)
	if r.forced.Channel != 0 && channels > 1 {
		o.report.ChannelsFrom, channels = fmt.Sprintf("channel %d of %d, %s", r.forced.Channel, channels, fromFlag), 1
	}
	o.report.Format, o.report.Complex, o.report.Channels = stored.String(), stored.Complex, channels
	o.report.Storage = o.storage()
	return nil
}

func (o *opened) excerpt(unit int, reach int64) (infer.Excerpt, error) {
	return infer.Take(o.layout.samples, o.layout.samples.size, unit, reach)
}

func (o *opened) settleRaw(r request, name infer.Name) (t datatype.Type, channels int, err error) {
	if t, ok := r.forced.datatype(); ok {
		o.report.FormatFrom, o.report.ChannelsFrom = fromFlag, fromFlag
		_, err = o.checkStated(t, 1, fromFlag, o.layout.check)
		return t, 1, err
	}
	reach := int64(reachToGuess)
	if name.Type.Width != 0 {
		reach = reachToCheck
	}
	content, err := o.excerpt(infer.RawUnit, reach)
	if err != nil {
		return t, 0, err
	}
	verdict := content.Numbers()
	assumed, assuming := r.assumed.datatype()
	promised := map[string]string{"wav": "WAV", "npy": "NumPy", "sigmf": "SigMF archive", "flac": "FLAC", "mp3": "MP3", "ogg": "Ogg"}[name.Extension]
	switch {
	case r.forced.says(formatWAV), promised != "" && len(verdict.Fits) != 1:
		return t, 0, fmt.Errorf("has no %s header; if it holds raw samples, name their format with --format, such as --format s16", cmp.Or(promised, "WAV"))
	case name.Type.Width != 0:
		t, o.report.FormatFrom, o.report.ChannelsFrom = name.Type, fromName, fromName
		o.doubt(content, verdict, t, fromName)
		if _, given := r.forced.pairing(); !given {
			t.Complex = o.pairNamed(content, t, name)
		}
	case o.warnIfRecoded(content) && !assuming:
		t, o.report.FormatFrom = datatype.Type{Kind: datatype.Unsigned, Width: 1, Complex: true}, fromAssumed // rtl_sdr's; no wider number survives
		o.report.ChannelsFrom = withWayOut(fromAssumed, true, t.Paired(false).Short())
	case assuming && !verdict.Contradicts(assumed):
		t, o.report.FormatFrom, o.report.ChannelsFrom = assumed, fromAssumed, fromAssumed
	case len(verdict.Fits) != 1:
		return t, 0, undecided(verdict.Fits, content)
	default:
		t, o.report.FormatFrom = verdict.Fits[0], fromContent
		t = t.Paired(o.pairRaw(content, t, r.assumed, name))
		if also := verdict.Also.Paired(true); also.Width != 0 {
			o.report.warn("every other %s is 0, so %s fits too; choose that with --format %s", t.Words(), also.Words(), also.Short())
		}
		if assuming {
			o.report.warn("%s was expected, but the content is plainly %s, and so it is read; to insist, add --format %s", assumed.Short(), t.Short(), assumed.Short())
		}
	}
	if iq, ok := r.forced.pairing(); ok {
		t.Complex, o.report.ChannelsFrom = iq, fromFlag
	}
	if promised != "" {
		o.report.warn("it has no %s header, despite its name, and is read as raw %s; --format names another", promised, t.Short())
	}
	return t, 1, nil
}

// pairRaw reports whether numbers that nothing names are I/Q.
func (o *opened) pairRaw(content infer.Excerpt, t datatype.Type, assumed Options, name infer.Name) bool {
	iq, from := true, fromAssumed
	if assumedIQ, ok := assumed.pairing(); ok || assumed.says(formatWAV) {
		iq = assumedIQ
	} else if content.LooksReal(t) {
		iq, from = false, fromContent
	} else if name.Audio {
		iq, from = false, fromName
	}
	o.report.ChannelsFrom = withWayOut(from, iq, t.Paired(!iq).Short())
	return iq
}

func withWayOut(from string, iq bool, otherFormat string) string {
	if iq {
		return from + "; if they are real, use --format " + otherFormat
	}
	return from + "; if they are I/Q, use --format " + otherFormat
}

func undecided(fits []datatype.Type, content infer.Excerpt) error {
	if len(fits) == 0 {
		return errors.New("cannot tell the sample format: the content is silent, too short, or as random as compressed data; name it with --format, such as cf32, cs16, cs8 or cu8")
	}
	var words, flags []string
	for _, t := range fits {
		words = append(words, t.Words())
		flags = append(flags, "--format "+t.Paired(!content.LooksReal(t)).Short())
	}
	return fmt.Errorf("cannot tell the sample format: %s fit equally well; choose one with %s", strings.Join(words, " and "), strings.Join(flags, " or "))
}

// settleHeaded lets a flag change how the bytes are read, but not where they lie.
func (o *opened) settleHeaded(r request, name infer.Name) (t datatype.Type, channels int, err error) {
	t, channels = o.layout.stored, o.layout.channels
	o.report.FormatFrom, o.report.ChannelsFrom = fromHeader, fromHeader
	if forced, ok := r.forced.datatype(); ok {
		o.report.FormatFrom = fromFlag
		if !forced.SameNumbers(t.Standard()) {
			t = forced.Paired(t.Complex)
		}
	}
	borneOut, err := o.checkStated(t, channels, o.report.FormatFrom, o.layout.check)
	switch stated := o.layout.stored; {
	case err != nil:
		return t, 0, err
	case t == stated:
	case borneOut:
		o.report.Details = append(o.report.Details, fmt.Sprintf("its header says %s, but the content is %s, as given", stated.Words(), t.Words()))
	default:
		o.report.warn("its header says %s, but it is read as %s, as given; to change the samples' format, leave out --format and use convert", stated.Words(), t.Words())
	}
	iq, given := r.forced.pairing()
	if given {
		o.report.ChannelsFrom = fromFlag
	} else if iq = t.Complex; !iq && channels == 2 {
		content, err := o.excerpt(8*t.Width, reachToCheck)
		if err != nil {
			return t, 0, err
		}
		o.twins = content.Twins(t)
		iq = o.pairChannels(content, r, name)
	}
	if iq && !t.Complex && channels > 1 {
		if channels%2 != 0 {
			return t, 0, fmt.Errorf("its %d channels do not make I/Q pairs; leave out --format", channels)
		}
		channels /= 2
	}
	return t.Paired(iq), channels, nil
}

// fastestAudio is the highest rate of an ordinary sound card.
const fastestAudio = 192_000

// pairChannels reports whether two real channels are I and Q.
func (o *opened) pairChannels(content infer.Excerpt, r request, name infer.Name) (iq bool) {
	from := fromContent
	assumedIQ, assuming := r.assumed.pairing()
	switch {
	case o.layout.pairing == asStated:
		return false
	case o.layout.pairing == byRadio && !name.Audio:
		iq, from = true, fromHeader
	case r.forced.Channel != 0:
	case name.IQ || name.Audio:
		iq, from = name.IQ, fromName
	case o.twins:
		from += ": both channels are the same"
	case content.Quadrature(o.layout.stored):
		iq = true
	case o.layout.rate > fastestAudio:
		iq, from = true, "assumed from the rate"
	case assuming:
		iq, from = assumedIQ, fromAssumed
	default:
		iq, from = o.layout.pairing == likelyIQ, fromAssumed
	}
	if iq {
		o.report.ChannelsFrom = withWayOut(from, true, formatReal)
	} else {
		o.report.ChannelsFrom = withWayOut("stereo, "+from, false, formatIQ)
	}
	return iq
}

// settleTuning decides the rate and the center frequency.
func (o *opened) settleTuning(r request, name infer.Name) {
	report := &o.report
	switch {
	case r.forced.Rate != 0:
		report.Rate, report.RateFrom = r.forced.Rate, fromFlag
	case o.layout.rate != 0:
		report.Rate, report.RateFrom = o.layout.rate, cmp.Or(o.layout.rateFrom, fromHeader)
	case o.sidecar.rate != 0:
		report.Rate, report.RateFrom = o.sidecar.rate, "from "+o.sidecar.name
	case name.Rate != 0:
		report.Rate, report.RateFrom = name.Rate, fromName
	case r.assumed.Rate != 0:
		report.Rate, report.RateFrom = r.assumed.Rate, fromAssumed
	case name.Unclear != "":
		report.RateFrom = fmt.Sprintf("the name's %s may be the rate or the tuning, so time is counted in samples; --rate gives it", name.Unclear)
	default:
		report.RateFrom = "nothing states it, so time is counted in samples; --rate gives it"
	}
	switch {
	case o.layout.centerWraps && name.Center > math.MaxUint32:
		report.Center, report.CenterFrom = name.Center, fromName+", since the header's 32 bits cannot hold it"
	case o.layout.center != nil:
		report.Center, report.CenterFrom = *o.layout.center, fromHeader
	case o.sidecar.center != 0:
		report.Center, report.CenterFrom = o.sidecar.center, "from "+o.sidecar.name
	case name.Center != 0 && name.Center != report.Rate:
		report.Center, report.CenterFrom = name.Center, fromName
	}
}
