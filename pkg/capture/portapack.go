package capture

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/iqbook/iqbook/internal/base/infer"
)

// A PortaPack saves NAME.C16 or NAME.C8, and beside it NAME.TXT, of lines such as sample_rate=500000.
const (
	portaPackRate   = "sample_rate"
	portaPackTuning = "center_frequency"
	portaPackText   = ".txt"
	maxPortaPack    = 64 << 10 // bytes of that text; it has a few lines
)

var portaPackSamples = []string{".c16", ".c8"}

// sidecar is what a text file says of the samples beside it. Zero says nothing.
type sidecar struct {
	name         string
	rate, center float64
}

// locatePortaPack returns the file that holds the samples. Path may be either of a pair, or any other file.
func locatePortaPack(path string, report *Report) (samples string, s sidecar, err error) {
	samples, text := path, path
	var found []string
	switch extension := strings.ToLower(filepath.Ext(infer.Unpacked(path))); {
	case slices.Contains(portaPackSamples, extension):
		if found = siblings(path, portaPackText); found == nil {
			return path, s, nil
		}
		text = found[0]
	case extension != portaPackText:
		return path, s, nil
	}
	values, err := readPortaPack(text)
	if text == path {
		if len(values) == 0 {
			return path, s, nil // some other text, or none
		}
		switch found = siblings(path, portaPackSamples...); len(found) {
		case 0:
			if stat, err := os.Stat(path); err != nil || stat.Size() > headBytes {
				return path, s, err // a table may have such a line in its title
			}
			return "", s, errors.New("is a PortaPack's text file, and its samples are missing; put the .C16 or .C8 of the same name beside it")
		case 1:
			samples = found[0]
		default:
			return "", s, fmt.Errorf("describes both %q and %q; name one of them", filepath.Base(found[0]), filepath.Base(found[1]))
		}
	}
	report.Files, s.name = append(report.Files, found[0]), filepath.Base(text)
	if err != nil {
		report.warn("its rate and tuning are not known: %v; give the rate with --rate", err)
		return samples, s, nil
	}
	if s.rate, err = wholeHertz(values[portaPackRate]); err != nil {
		report.warn("the %s in %s %v; mend it, or give the rate with --rate", portaPackRate, s.name, err)
	}
	if s.center, err = wholeHertz(values[portaPackTuning]); err != nil {
		report.warn("the %s in %s %v, so the tuning is not taken from it", portaPackTuning, s.name, err)
	}
	return samples, s, nil
}

// siblings returns the regular files that have path's stem and one of the extensions, in any letter
// case, as a memory card has it. If some have the very same stem, it returns only those.
func siblings(path string, extensions ...string) []string {
	stemOf := func(name string) (stem, extension string) {
		name = infer.Unpacked(name)
		return strings.TrimSuffix(name, filepath.Ext(name)), strings.ToLower(filepath.Ext(name))
	}
	folder, name := filepath.Split(path)
	wanted, _ := stemOf(name)
	entries, _ := os.ReadDir(cmp.Or(folder, ".")) // a folder that cannot be listed shows none
	var same, alike []string
	for _, entry := range entries {
		switch stem, extension := stemOf(entry.Name()); {
		case !strings.EqualFold(stem, wanted) || !slices.Contains(extensions, extension) || firstFile(folder+entry.Name(), "") == "":
		case stem == wanted:
			same = append(same, folder+entry.Name())
		default:
			alike = append(alike, folder+entry.Name())
		}
	}
	if same != nil {
		return same
	}
	return alike
}

// readPortaPack returns every value that a regular file gives the two keys.
func readPortaPack(path string) (map[string][]string, error) {
	if firstFile(path, "") == "" {
		return nil, nil // a pipe can be read only once
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	text, err := io.ReadAll(io.LimitReader(file, maxPortaPack))
	values := map[string][]string{}
	for line := range strings.FieldsFuncSeq(asciiOf(text), func(r rune) bool { return r == '\n' || r == '\r' }) {
		key, value, _ := strings.Cut(line, "=")
		if key = strings.ToLower(strings.TrimSpace(key)); key == portaPackRate || key == portaPackTuning {
			values[key] = append(values[key], strings.TrimSpace(value))
		}
	}
	return values, err
}

// asciiOf returns text that is ASCII where it matters, whether it was saved as UTF-8 or UTF-16, with a byte order mark or without.
func asciiOf(text []byte) string {
	return strings.TrimPrefix(strings.ToValidUTF8(string(bytes.ReplaceAll(text, []byte{0}, nil)), ""), "\ufeff")
}

// wholeHertz reads the one value of a key. It takes only digits, since 500.000 may be either of two numbers.
func wholeHertz(values []string) (float64, error) {
	switch values = slices.Compact(values); len(values) {
	case 0:
		return 0, errors.New("is missing")
	case 1:
	default:
		return 0, fmt.Errorf("is both %.40q and %.40q", values[0], values[1])
	}
	hertz, err := strconv.ParseUint(strings.TrimSuffix(values[0], ".0"), 10, 64)
	if err != nil {
		return 0, fmt.Errorf("is %.40q, not a whole number of hertz in plain digits", values[0])
	}
	return float64(hertz), nil
}
