package convert

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/iqbook/iqbook/internal/base/datatype"
	"github.com/iqbook/iqbook/internal/base/infer"
	"github.com/iqbook/iqbook/internal/base/wavfile"
	"github.com/iqbook/iqbook/pkg/capture"
)

type kind int

const (
	rawFile kind = iota
	wavFile
	sigmfPair
	sigmfArchive
)

// Target is where to write, and in what form.
type Target struct {
	path    string
	name    infer.Name
	kind    kind
	samples datatype.Type // zero to keep the input's
}

// NewTarget reads the container from path's extension. The samples' format,
// an extension or a SigMF datatype, may be empty.
func NewTarget(path, format string) (Target, error) {
	t := Target{path: path, name: infer.FromName(path)}
	if format != "" {
		var err error
		if t.samples, err = datatype.Parse(format); err != nil {
			return Target{}, err
		}
	}
	kinds := map[string]kind{"wav": wavFile, "sigmf-meta": sigmfPair, "sigmf-data": sigmfPair, "sigmf": sigmfArchive}
	t.kind = kinds[t.name.Extension]
	_, err := datatype.Parse(t.name.Extension)
	known := err == nil || t.kind != rawFile || slices.Contains([]string{"", "iq", "raw", "bin", "dat", "data"}, t.name.Extension)
	switch {
	case path == "" || path == "-" || !known || infer.Unpacked(path) != path:
		return Target{}, fmt.Errorf("cannot write %q; name a file that ends in .wav, .sigmf-meta, .sigmf, or a raw format such as .cf32, .cs16, .cu8 or .f32", path)
	case t.kind != rawFile || t.name.Type.Width == 0:
	case format != "" && t.samples != t.name.Type:
		return Target{}, fmt.Errorf("the name %s says %s, but --to says %s; make them agree", path, t.name.Type.Short(), t.samples.Short())
	default:
		t.samples = t.name.Type
	}
	return t, nil
}

func (t Target) stem() string { return strings.TrimSuffix(t.path, filepath.Ext(t.path)) }

// Files returns the paths that Write makes, that of the samples first.
func (t Target) Files() []string {
	if t.kind == sigmfPair {
		return []string{t.stem() + ".sigmf-data", t.stem() + ".sigmf-meta"}
	}
	return []string{t.path}
}

// plan decides how the input is stored, and warns of what that changes or loses.
func (t Target) plan(from capture.Report) (out datatype.Signal, warnings []string, err error) {
	out = datatype.Signal{Channels: from.Channels, Rate: from.Rate}
	if from.CenterFrom != "" {
		out.Center = &from.Center
	}
	if out.Type, err = datatype.Parse(from.Format); err != nil {
		return out, nil, err
	}
	if t.samples.Width != 0 {
		out.Type = t.samples.Paired(t.samples.Complex || from.Complex && t.kind != rawFile)
	}
	switch {
	case from.Complex && !out.Complex:
		return out, nil, fmt.Errorf("%s holds real samples, and the input is I/Q; choose %s, or add --format real if the input is real", out.Short(), out.Paired(true).Short())
	case !out.Complex || from.Complex:
	case from.Channels == 1:
		warnings = append(warnings, "the input is real, so Q is 0")
	case from.Channels == 2:
		out.Channels = 1
		warnings = append(warnings, "the input's two real channels became I and Q; --channel 1 would take only the first")
	}
	if out.Channels > 1 && (t.kind == rawFile || out.Complex && !from.Complex) {
		return out, nil, fmt.Errorf("%s cannot hold the input's %d channels; choose one with --channel, or write WAV or SigMF", out.Short(), from.Channels)
	}
	switch t.kind {
	case rawFile:
		warnings = append(warnings, t.lostInRaw(out)...)
	case wavFile:
		return fitToWAV(out, warnings)
	default:
		err = checkForSigMF(out)
	}
	return out, warnings, err
}

// fitToWAV returns the WAV encoding of the same width, which loses nothing, and adds to the warnings.
func fitToWAV(s datatype.Signal, warnings []string) (_ datatype.Signal, _ []string, err error) {
	s.Big = false
	if s.Width == 1 {
		s.Kind = datatype.Unsigned
	} else if s.Kind == datatype.Unsigned {
		s.Kind = datatype.Signed
	}
	switch rate := wavfile.HeaderRate(s.Rate); {
	case s.Rate == 0:
		err = errors.New("a WAV file needs a rate, and the input states none; give it with --rate, or write SigMF or raw samples")
	case rate > math.MaxUint32:
		err = fmt.Errorf("a WAV file cannot state a rate of %g; write SigMF instead", s.Rate)
	case rate != s.Rate:
		warnings = append(warnings, fmt.Sprintf("a WAV header holds a whole rate, so other programs will see %.0f for %v", rate, s.Rate))
	}
	return s, warnings, err
}

// lostInRaw warns of each fact that the name, which is all a raw file has, does not carry.
func (t Target) lostInRaw(out datatype.Signal) (warnings []string) {
	if t.name.Type.Width == 0 {
		warnings = append(warnings, fmt.Sprintf("its name does not state the format; read it with --format %s, or name it .%[1]s", out.Short()))
	}
	center := 0.0
	if out.Center != nil {
		center = *out.Center
	}
	for _, fact := range []struct {
		what, word   string
		value, named float64
	}{
		{"rate", "_fs%sHz", out.Rate, t.name.Rate},
		{"tuning", "_fc%sHz", center, t.name.Center},
	} {
		value := strconv.FormatFloat(fact.value, 'f', -1, 64)
		switch {
		case fact.value == 0 || fact.value == fact.named:
		case fact.named != 0:
			warnings = append(warnings, fmt.Sprintf("its name states a %s of %.0f Hz, but the samples have %s Hz; rename it", fact.what, fact.named, value))
		default:
			warnings = append(warnings, fmt.Sprintf("a raw file loses the %s of %s Hz; to keep it, write SigMF or WAV, or put "+fact.word+" in the name", fact.what, value, value))
		}
	}
	return warnings
}
