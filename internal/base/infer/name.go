package infer

import (
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/iqbook/iqbook/internal/base/datatype"
)

// Name is what a file's name says. A zero field says nothing.
type Name struct {
	Extension    string // in lower case, with no dot, and before any .gz or .bz2
	Type         datatype.Type
	Rate, Center float64 // samples a second; hertz
	Unclear      string  // a figure that may be the rate or the tuning
	IQ, Audio    bool    // what two channels are
	// An extension such as .s16 means real samples to sox, and I/Q to SatDump. These say that the rest of the name settles it.
	Real, SatDump bool
}

// The patterns are compiled on first use: every notebook cell starts this package.
var (
	gqrxName = pattern(`(?i)gqrx_\d{8}_\d{6}_(\d+)_(\d+)_fc`)
	kiwiName = pattern(`^\d{8}T\d{6}Z_(\d+)_`)
	urhName  = pattern(`-(\d+(?:_\d+)?)([kKMG]?Hz)-(\d+(?:_\d+)?)([kKMG]?Sps)`) // _ is its decimal point
	satDump  = pattern(`(?i)(?:^|_)(\d+)SPS_(\d+)Hz`)
	detected = pattern(`(?i)\.(am|fm|i|q|logic)$`) // rtl_433's names for one real signal
	console  = pattern(`^\d\d-[^-]+-\d{4}[ _]\d{6}[.,]\d+[ _](\d+)[.,](\d+MHz)`)
	dated    = pattern(`\d{8}[_T-]\d{6}|\d\d-\d\d-\d\d_\d\d-\d\d-\d{4}`)
	figure   = pattern(`(?i)^(fs|sr|rate|fc|freq)?=?(\d+(?:\.\d+)?(?:e\d+)?)([kmg]?)(hz|sps)?$`)
	measure  = pattern(`(?i)^(baud|bd|sym(bol)?s?|bps|bits?|bytes?|off(set)?|shift|dev(iation)?|bw|bandwidth|tone|carrier|first|last)$`)
	typeWord = pattern(`(?i)(?:^|[^a-z0-9])((?:[cr][fsiu]|[fs]c)\d+(?:_[lb]e)?)(?:$|[^a-z0-9])`)
)

func pattern(text string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(text) })
}

// Unpacked returns path without a last extension of .gz or .bz2.
func Unpacked(path string) string {
	if extension := filepath.Ext(path); slices.Contains([]string{"gz", "gzip", "bz2"}, datatype.Normal(extension)) {
		return strings.TrimSuffix(path, extension)
	}
	return path
}

// FromName reads the conventions of Gqrx, rtl_433, SDR#, SDR++, SDR Console, SatDump, URH and KiwiSDR.
func FromName(path string) Name {
	stem := Unpacked(filepath.Base(path))
	var n Name
	// The .92M_250k of a name with no extension is not one.
	if extension := filepath.Ext(stem); len(extension) > 1 && (extension[1] < '0' || extension[1] > '9') {
		n.Extension, stem = datatype.Normal(extension), strings.TrimSuffix(stem, extension)
	}
	n.Type, _ = datatype.Parse(n.Extension) // many say nothing
	ambiguous := n.Type.Width != 0 && !n.Type.Complex && !strings.HasPrefix(n.Extension, "r")
	stated := n.Type.Width != 0 && !n.Type.Complex && !ambiguous // as ri16_le does
	if n.Real = ambiguous && detected().MatchString(stem); n.Real {
		stem = detected().ReplaceAllString(stem, "")
	}
	if m := gqrxName().FindStringSubmatch(stem); m != nil {
		stem = "cf32_fc" + m[1] + "_fs" + m[2]
	} else if m := urhName().FindStringSubmatch(stem); m != nil {
		stem = "fc" + strings.Replace(m[1], "_", ".", 1) + m[2] + "_" + strings.Replace(m[3], "_", ".", 1) + m[4]
	} else if m := kiwiName().FindStringSubmatch(stem); m != nil && n.Extension == "wav" {
		stem += "_fc" + m[1]
	} else if m := console().FindStringSubmatch(stem); m != nil {
		stem = "fc" + m[1] + "." + m[2] + stem[len(m[0]):]
	} else if m := satDump().FindStringSubmatch(stem); m != nil {
		stem, n.SatDump = strings.Replace(stem, m[0], "_fs"+m[1]+"_fc"+m[2]+"Hz", 1), ambiguous
	}
	if n.Type.Width == 0 {
		if m := typeWord().FindStringSubmatch(stem); m != nil {
			n.Type, _ = datatype.Parse(m[1]) // a near miss says nothing
			n.Real = n.Type.Width != 0 && !n.Type.Complex
		}
	}
	words := strings.FieldsFunc(stem, func(r rune) bool { return strings.ContainsRune("_- ()[]@", r) })
	n.readFigures(words, dated().MatchString(stem))
	for _, word := range words {
		for part := range strings.SplitSeq(strings.ToLower(word), ".") {
			n.IQ = n.IQ || part == "iq" || part == "baseband" || part == "rf" && n.Center != 0
			n.Audio = n.Audio || part == "af" || part == "audio" || part == "stereo"
		}
	}
	n.Audio = n.Audio && !n.IQ
	n.Real = n.Real || stated || ambiguous && n.Audio
	n.SatDump = n.SatDump && !n.Real
	n.Type.Complex = n.Type.Complex || n.SatDump
	return n
}

// fastestRate is the most that a figure with no label is suspected of being a rate.
const fastestRate = 62e6

// usualRate reports whether a figure that stands alone, such as 48k, is hardly
// ever anything but a rate: a sound card's, rtl_433's, or 1000k and up.
func usualRate(word string, value float64) bool {
	usual := []float64{8000, 11025, 16000, 22050, 32000, 44100, 48000, 88200, 96000, 192000, 250000, 384000}
	return strings.HasSuffix(word, "k") && (value >= 1e6 || slices.Contains(usual, value))
}

// readFigures finds the rate and the tuning. A recorder's own names have a date in them.
func (n *Name) readFigures(words []string, byRecorder bool) {
	type candidate struct {
		word  string
		value float64
		hertz bool
	}
	var open []candidate
	for i, word := range words {
		m := figure().FindStringSubmatch(word)
		if m == nil || i+1 < len(words) && strings.HasPrefix(strings.ToLower(words[i+1]), "sam") {
			continue
		}
		label, prefix, unit := strings.ToLower(m[1]), m[3], strings.ToLower(m[4])
		value, err := strconv.ParseFloat(m[2]+map[string]string{"k": "e3", "m": "e6", "g": "e9"}[strings.ToLower(prefix)], 64)
		switch {
		case err != nil || value == 0 || value > 1e12:
		case label != "" && prefix+unit == "" && value < 1000: // fc32, or a serial number
		case unit == "sps" && prefix == "" && value < 1000: // samples a symbol
		case unit == "sps" || label == "fs" || label == "sr" || label == "rate":
			n.Rate = value
		case label != "":
			n.Center = value
		case value <= fastestRate && measuresSomethingElse(words, i):
		case unit == "hz" || prefix == "k" || prefix == "K" || prefix == "M" || prefix == "G" && strings.Contains(m[2], "."):
			open = append(open, candidate{word, value, unit == "hz"})
		}
	}
	// To rtl_433 a figure in k is the rate and one in M the tuning, in either order. So the tuning goes first.
	isTuning := func(c candidate) bool { return c.value > fastestRate || strings.Contains(c.word, "M") }
	isRate := func(c candidate) bool { return !c.hertz && !isTuning(c) }
	if len(open) == 2 && (isRate(open[0]) && isTuning(open[1]) || !open[0].hertz && open[0].value <= fastestRate && open[1].value > fastestRate) {
		slices.Reverse(open)
	}
	byRTL433 := n.Extension == "cu8" || n.Real
	for i, c := range open {
		last := i == len(open)-1
		rateFollows := !last && !open[i+1].hertz && open[i+1].value <= fastestRate
		tunedWAV := n.Extension == "wav" && strings.HasSuffix(c.word, "MHz") // its header has the rate
		switch {
		case n.Center == 0 && (c.value > fastestRate || c.hertz && byRecorder || tunedWAV || c.value >= 1e6 && (rateFollows || n.Rate != 0)):
			n.Center = c.value
		case n.Rate == 0 && !c.hertz && c.value <= fastestRate && (n.Center != 0 || last && (usualRate(c.word, c.value) || byRTL433 && isRate(c))):
			n.Rate = c.value
		case n.Unclear == "":
			n.Unclear = c.word
		}
	}
}

// measuresSomethingElse reports whether the figure words[i] has a label, as in
// dev_50k or 10k_offset. A label between two figures belongs to the second.
func measuresSomethingElse(words []string, i int) bool {
	is := func(pattern *regexp.Regexp, at int) bool {
		return at >= 0 && at < len(words) && pattern.MatchString(words[at])
	}
	return is(measure(), i-1) || is(measure(), i+1) && !is(figure(), i+2)
}
