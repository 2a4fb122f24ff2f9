package cli

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/identify"
)

// decodeHints are the flags that fix a step of decode, as they were typed.
type decodeHints struct {
	flag, modulation, carrier, start, end string
	symbolRate, samplesPerSymbol          float64
}

var modulations = []identify.Modulation{identify.OOK, identify.ASK, identify.FSK, identify.BPSK, identify.QPSK, identify.PSK8, identify.QAM16, identify.OFDM, identify.DTMF}

func addDecodeHints(cmd *cobra.Command) *decodeHints {
	h := new(decodeHints)
	flags := cmd.Flags()
	flags.StringVar(&h.flag, "flag", "", "favour a message that starts with `PREFIX`, such as HTB{")
	flags.StringVar(&h.modulation, "modulation", "", fmt.Sprintf("the modulation's `NAME`: one of %s", strings.Trim(fmt.Sprint(modulations), "[]")))
	flags.Var((*rateFlag)(&h.symbolRate), "symbol-rate", "symbols per second, such as 4800 or 9.6k")
	flags.Float64Var(&h.samplesPerSymbol, "samples-per-symbol", 0, "the symbol's length in samples, `N`, which need not be whole")
	flags.StringVar(&h.carrier, "carrier", "", "the carrier's `FREQUENCY` from the centre: hertz (1500, -12.5k), or cycles per sample if within ±0.5; or on the dial (433.92M)")
	flags.StringVar(&h.start, "start", "", "examine from this `TIME`: a sample's number, or seconds (2.5s, 40ms)")
	flags.StringVar(&h.end, "end", "", "examine up to this `TIME`")
	return h
}

// check finds the mistakes that need no file to show them.
func (h decodeHints) check() error {
	if h.symbolRate != 0 && h.samplesPerSymbol != 0 {
		return wrongCallf("give --symbol-rate or --samples-per-symbol, not both")
	}
	_, err := h.namedModulation()
	return err
}

func (h decodeHints) namedModulation() (identify.Modulation, error) {
	// 16-QAM is also written qam16.
	spelling := func(name string) string {
		letters := []byte(strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToUpper(name)))
		digits := slices.DeleteFunc(slices.Clone(letters), func(c byte) bool { return c > '9' })
		return string(digits) + string(slices.DeleteFunc(letters, func(c byte) bool { return c <= '9' }))
	}
	for _, m := range append([]identify.Modulation{""}, modulations...) {
		if spelling(string(m)) == spelling(h.modulation) {
			return m, nil
		}
	}
	return "", wrongCallf("unknown modulation %q; decode knows: %s; leave it out for anything else, such as AM, FM, Morse or a protocol", h.modulation, strings.Trim(fmt.Sprint(modulations), "[]"))
}

// resolve turns the hints into samples, and cycles a sample.
func (h decodeHints) resolve(info capture.Info, name string) (known identify.Known, start, end int, err error) {
	known = identify.Known{Rate: info.Rate, SamplesPerSymbol: h.samplesPerSymbol}
	if known.Modulation, err = h.namedModulation(); err != nil {
		return known, 0, 0, err
	}
	if h.symbolRate != 0 {
		if info.Rate == 0 {
			return known, 0, 0, wrongCallf("%s states no rate, which --symbol-rate needs; give --rate, or use --samples-per-symbol", name)
		}
		known.SamplesPerSymbol = info.Rate / h.symbolRate
	}
	if n := known.SamplesPerSymbol; n != 0 && n != 1 && !(n >= 2 && n <= float64(info.Samples)) {
		return known, 0, 0, wrongCallf("a symbol cannot last %g samples: decode takes exactly 1, or from 2 to the file's %d", n, info.Samples)
	}
	if known.Carrier, err = h.carrierIn(info); err != nil {
		return known, 0, 0, err
	}
	if start, err = sampleAt("--start", h.start, 0, info.Rate); err != nil {
		return known, 0, 0, err
	}
	if end, err = sampleAt("--end", h.end, info.Samples, info.Rate); err == nil && start >= min(end, info.Samples) {
		err = wrongCallf("nothing lies from sample %d to %d: %s has %d", start, end, name, info.Samples)
	}
	return known, start, min(end, info.Samples), err
}

func (h decodeHints) carrierIn(info capture.Info) (*float64, error) {
	if h.carrier == "" {
		return nil, nil
	}
	size, negative := strings.CutPrefix(strings.TrimPrefix(h.carrier, "+"), "-")
	freq, err := strconv.ParseFloat(size, 64)
	if err != nil || !(freq >= 0 && freq <= 0.5) {
		var hertz rateFlag
		switch {
		case hertz.Set(size) != nil:
			return nil, wrongCallf("--carrier %q is not a frequency; give one such as 1500, -12.5k or 0.1", h.carrier)
		case info.Rate == 0:
			return nil, wrongCallf("--carrier %s is in hertz, and the file states no rate; give --rate, or cycles per sample", h.carrier)
		case float64(hertz) > info.Rate/2 && info.Complex && !negative && math.Abs(float64(hertz)-info.Center) <= info.Rate/2:
			return new((float64(hertz) - info.Center) / info.Rate), nil // on the dial
		case float64(hertz) > info.Rate/2:
			return nil, wrongCallf("--carrier %s is beyond the capture's ±%g Hz; give it from the centre of the recording", h.carrier, info.Rate/2)
		}
		freq = float64(hertz) / info.Rate
	}
	if negative && info.Complex {
		freq = -freq
	}
	return &freq, nil
}

// sampleAt reads a sample's number, or a time in s or ms.
func sampleAt(flag, text string, unset int, rate float64) (int, error) {
	if text == "" {
		return unset, nil
	}
	number, perUnit := text, 1.0
	if seconds, isTime := strings.CutSuffix(text, "s"); isTime {
		if number, perUnit = seconds, rate; rate == 0 {
			return 0, wrongCallf("%s %s is a time, and the file states no rate; give --rate, or a sample's number", flag, text)
		}
		if milliseconds, ok := strings.CutSuffix(seconds, "m"); ok {
			number, perUnit = milliseconds, rate/1000
		}
	}
	v, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if err != nil || !(v >= 0 && v*perUnit < 1<<53) || number == text && v != math.Floor(v) {
		return 0, wrongCallf("%s %q is not a time; give a sample's number such as 48000, or seconds such as 2.5s", flag, text)
	}
	return int(math.Round(v * perUnit)), nil
}
