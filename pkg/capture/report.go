package capture

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/iqbook/iqbook/internal/base/plain"
)

// Report is all that is known of a capture. Its texts are for people, and may
// be reworded.
type Report struct {
	Info
	Storage string // the container and the stored numbers, such as "WAV, int24"
	// How each fact was learnt, or why it was not. CenterFrom is empty if there is no tuning.
	FormatFrom, ChannelsFrom, RateFrom, CenterFrom string

	Files    []string // that were read: two for a SigMF pair
	Details  []string // what else the file says of itself
	Warnings []string
	// Doubt says why the samples are probably not in the format that the file states, or is empty.
	Doubt string `json:"-"`
	// Lost says why a radio's samples ended before they should have, or is nil. Those that came are good.
	Lost error `json:"-"`
}

// String lays the report out as `iqbook info` does.
func (r Report) String() string {
	var text strings.Builder
	row := func(label, value, from string) {
		if from != "" {
			value = fmt.Sprintf("%-20s  %s", value, from)
		}
		fmt.Fprintf(&text, "%-10s%s\n", label, value)
	}
	rate, center, length, pairing := "unknown", "unknown", strconv.Itoa(r.Samples), "real"
	if r.Rate != 0 {
		rate = decimal(r.Rate) + " Hz"
		length += fmt.Sprintf(" (%.4g s)", plain.Number(float64(r.Samples)/r.Rate))
	}
	if r.CenterFrom != "" {
		center = decimal(r.Center) + " Hz"
	}
	if r.Complex {
		pairing = "I/Q"
	}
	row("Storage", r.Storage, "")
	row("Format", r.Format, r.FormatFrom)
	row("Channels", fmt.Sprintf("%d, %s", r.Channels, pairing), r.ChannelsFrom)
	row("Rate", rate, r.RateFrom)
	row("Tuning", center, r.CenterFrom)
	row("Samples", length, "")
	for _, detail := range r.Details {
		row("Detail", detail, "")
	}
	for _, warning := range r.Warnings {
		row("Warning", warning, "")
	}
	return strings.TrimSuffix(text.String(), "\n")
}

func decimal(v float64) string {
	if v > 1e15 || v < 1e-6 && v > 0 {
		return fmt.Sprint(v)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

func (r *Report) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// The usual ways of learning a fact.
const (
	fromFlag    = "as given"
	fromHeader  = "from the header"
	fromName    = "from the name"
	fromContent = "from the content"
	fromAssumed = "assumed"
)
