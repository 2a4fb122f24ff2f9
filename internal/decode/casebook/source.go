package casebook

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/iqbook/iqbook/internal/base/rtltcp"
	"github.com/iqbook/iqbook/internal/decode"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/chain"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// Input is the capture that decode was given.
type Input struct {
	Path       string
	Forced     capture.Options
	File       *capture.File // open
	Start, End int           // the samples that were asked for
	Lessons    Lessons
}

var descriptor = regexp.MustCompile(`^(-|/dev/stdin|/dev/fd/\d+|/proc/[^/]+/fd/\d+)$`)

// SamplesPath returns where the notebook at path expects [WriteSamples] to have
// saved an input that cannot be read again, such as a pipe or a radio. For a file it is "".
func SamplesPath(input, path string) string {
	if stat, err := os.Stat(input); !descriptor.MatchString(input) && !rtltcp.IsAddress(input) && (err != nil || stat.Mode().IsRegular() || stat.IsDir()) {
		return ""
	}
	return strings.TrimSuffix(path, ".ipynb") + ".samples.npy"
}

// WriteSamples writes the part that was examined as a NumPy file, which states its format and loses nothing.
func WriteSamples(w io.Writer, file *capture.File, part decode.Part) error {
	const block = 1 << 16
	kind := "c16"
	if !file.Complex {
		kind = "f8"
	}
	// Version 1.0, and a description of 118 bytes.
	description := fmt.Sprintf("{'descr': '<%s', 'fortran_order': False, 'shape': (%d,), }", kind, part.End-part.Start)
	_, err := fmt.Fprintf(w, "\x93NUMPY\x01\x00\x76\x00%-117s\n", description)
	for at := part.Start; at < part.End && err == nil; at += block {
		var x []complex128
		if x, err = part.Read(file, at, min(block, part.End-at)); err == nil && file.Complex {
			err = binary.Write(w, binary.LittleEndian, x)
		} else if err == nil {
			err = binary.Write(w, binary.LittleEndian, dsp.Real(x))
		}
	}
	return err
}

// source is how the notebook gets its samples.
type source struct {
	Name, Path, Options string
	Saved               bool // Path holds just the part that was examined
	Rate                float64
	Start, Length       int
	Real                bool // the samples are real…
	InI                 bool // …and are the I of what the file gives
	Stereo              bool // its Q is a second channel

	input Input
	part  decode.Part
	data  chain.Data // as the notebook will have it
}

func newSource(in Input, part decode.Part, notebookPath string) (*source, error) {
	s := &source{Name: filepath.Base(in.Path), Path: in.Path, Rate: in.File.Rate, Start: part.Start, Length: part.End - part.Start, input: in, part: part}
	x, err := part.Read(in.File, s.Start, min(s.Length, decode.MostSamples))
	if err != nil {
		return nil, err
	}
	// As chain.FromSamples does, take a capture with nothing in Q for a real one.
	s.InI = in.File.Complex && dsp.Power(dsp.Imag(x)) == 0 && s.Length <= decode.MostSamples
	s.Real = s.InI || !in.File.Complex
	s.data = chain.FromFile(in.File, part.Start, s.Length)
	s.data.Samples.Real = s.Real
	if saved := SamplesPath(in.Path, notebookPath); saved != "" {
		s.Saved, s.Path, s.Start, in.Forced = true, saved, 0, capture.Options{Rate: s.Rate}
		s.input.Start, s.input.End = part.Start, part.End
	} else if part.Left {
		s.InI, s.Stereo = true, true
	}
	s.Options = optionsLiteral(in.Forced)
	dir, _ := filepath.Split(notebookPath)
	s.Path, err = pathFrom(dir, s.Path)
	return s, err
}

func optionsLiteral(o capture.Options) string {
	var fields []string
	if o.Format != "" {
		fields = append(fields, "Format: "+strconv.Quote(o.Format))
	}
	if o.Rate != 0 {
		fields = append(fields, "Rate: rate")
	}
	if o.Channel != 0 {
		fields = append(fields, "Channel: "+strconv.Itoa(o.Channel))
	}
	return "capture.Options{" + strings.Join(fields, ", ") + "}"
}

// pathFrom returns a path to file that works in dir. It is relative if the two
// lie close, so that they can be moved together. The file keeps its own name,
// even if it is a link, since a name may tell a format.
func pathFrom(dir, file string) (string, error) {
	folder, name := filepath.Split(file)
	from, err := RealFolder(dir)
	if err != nil {
		return "", err
	}
	if folder, err = RealFolder(folder); err != nil {
		return "", err
	}
	path := filepath.Join(folder, name)
	if relative, err := filepath.Rel(from, path); err == nil && !strings.HasPrefix(relative, "../../") {
		if path = relative; path == "-" {
			path = "./-"
		}
	}
	return path, nil
}

// RealFolder returns a folder's absolute path. It follows links before it takes any "..", as the system does.
func RealFolder(dir string) (string, error) {
	if !filepath.IsAbs(dir) {
		working, err := os.Getwd()
		if err != nil {
			return "", err
		}
		dir = working + string(filepath.Separator) + dir
	}
	return filepath.EvalSymlinks(dir)
}

// Type is that of a sample.
func (s *source) Type() string {
	if s.Real {
		return "float64"
	}
	return "complex128"
}

// ExactRate is the rate as Go source.
func (s *source) ExactRate() string { return literal(s.Rate) }

// Axes is the option, if any, that puts a figure of the capture in seconds and hertz.
func (s *source) Axes() string { return s.ifRate(", show.Rate(rate)") }

// Hz turns an expression in cycles a sample into the unit of such a figure.
func (s *source) Hz(cycles string) string { return cmp.Or(s.ifRate("("+cycles+")*rate"), cycles) }

func (s *source) ifRate(text string) string {
	if s.Rate > 0 {
		return text
	}
	return ""
}
