package convert

import (
	"archive/tar"
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/base/datatype"
	"github.com/iqbook/iqbook/internal/base/wavfile"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/capture"
)

// source is a capture in memory. It fails with end once its values are out.
type source struct {
	report capture.Report
	values []float64
	end    error
}

func (s *source) Report() capture.Report { return s.report }

func (s *source) Read(dst []float64) (int, error) {
	if len(s.values) == 0 {
		return 0, s.end
	}
	n := copy(dst, s.values)
	s.values = s.values[n:]
	return n, nil
}

// levels fit every format exactly.
var levels = []float64{-1, 0.5, 0, -0.25, 127.0 / 128, 1.0 / 128}

func sourceOf(format string, channels int, rate, center float64) *source {
	info := capture.Info{Format: format, Rate: rate, Center: center, Channels: channels, Complex: format[0] == 'c', Samples: len(levels) / channels}
	if info.Complex {
		info.Samples /= 2
	}
	s := &source{report: capture.Report{Info: info}, values: levels, end: io.EOF}
	if center != 0 {
		s.report.CenterFrom = "a test"
	}
	return s
}

func write(t *testing.T, in Source, name, format string) (string, Result, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	target, err := NewTarget(path, format)
	if err != nil {
		t.Fatal(err)
	}
	result, err := target.Write(in)
	return path, result, err
}

func mustWrite(t *testing.T, in Source, name, format string) (string, Result) {
	t.Helper()
	path, result, err := write(t, in, name, format)
	if err != nil {
		t.Fatal(err)
	}
	return path, result
}

func readBack(t *testing.T, path string) ([]float64, capture.Info) {
	t.Helper()
	s, err := capture.OpenStream(t.Context(), path, capture.Options{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = s.Close() }()
	values := make([]float64, 100)
	n, err := s.Read(values)
	if err != nil {
		t.Fatal(err)
	}
	return values[:n], s.Report().Info
}

func TestWhatWeWriteReadsBackAsTheSameThing(t *testing.T) {
	asWAV := map[string]string{"i8": "u8", "u16_be": "i16_le", "f32_be": "f32_le"}
	for _, number := range []string{"i8", "u8", "i16_le", "u16_be", "i32_le", "f32_be", "f64_le"} {
		for shape, channels := range map[string][]int{"c": {1, 3}, "r": {1, 2, 3}} {
			for _, count := range channels {
				for _, name := range []string{"a_iq.wav", "a_stereo.WAV", "a.sigmf-meta", "a.sigmf"} {
					in := sourceOf(shape+number, count, 62500.5, 10.489e9)
					want := in.report.Info
					if changed, ok := asWAV[number]; ok && !strings.Contains(name, "sigmf") {
						want.Format = shape + changed
					}
					path, _ := mustWrite(t, in, name, "")
					values, got := readBack(t, path)
					if got != want {
						t.Errorf("%s: got %+v, want %+v", name, got, want)
					}
					testkit.Near(t, name, values, levels, 0)
				}
			}
		}
	}
}

func TestWhatChangesIsWarnedOfAndWhatCannotBeHeldIsRefused(t *testing.T) {
	loud, faint := sourceOf("rf32_le", 1, 0, 0), sourceOf("rf32_le", 1, 0, 0)
	loud.values, faint.values = []float64{1, 3, -2}, []float64{1e-3}
	for _, c := range []struct {
		in                      *source
		name, to, bytes, phrase string
	}{
		{sourceOf("cf32_le", 1, 0, 0), "a.cu8", "", "\x00\xc0\x80\x60\xff\x81", ""},
		{sourceOf("cf32_le", 1, 250e3, 433.92e6), "a_433.92M_250k.cs8", "", "\x80\x40\x00\xe0\x7f\x01", ""},
		{sourceOf("cf32_le", 1, 250e3, 0), "a.cs8", "", "\x80\x40\x00\xe0\x7f\x01", "loses the rate of 250000 Hz"},
		{sourceOf("cf32_le", 1, 0, 5e6), "a.cs8", "", "\x80\x40\x00\xe0\x7f\x01", "put _fc5000000Hz in the name"},
		{sourceOf("cf32_le", 1, 250e3, 0), "a_48k.cs8", "", "\x80\x40\x00\xe0\x7f\x01", "states a rate of 48000 Hz"},
		{sourceOf("cf32_le", 1, 0, 0), "a.iq", "cs8", "\x80\x40\x00\xe0\x7f\x01", "--format cs8"},
		{sourceOf("ri16_le", 2, 0, 0), "a.cs8", "", "\x80\x40\x00\xe0\x7f\x01", "became I and Q"},
		{sourceOf("ri16_le", 1, 0, 0), "a.cs8", "", "\x80\x00\x40\x00\x00\x00\xe0\x00\x7f\x00\x01\x00", "Q is 0"},
		{loud, "a.s8", "", "\x7f\x7f\x80", "2 value(s) were clipped: the input reaches 3"},
		{faint, "a.s8", "", "\x00", "rounded to 0"},
		{sourceOf("cf32_le", 1, 0, 0), "a.wav", "", "", "needs a rate"},
		{sourceOf("cf32_le", 1, 5e9, 0), "a.wav", "", "", "cannot state a rate"},
		{sourceOf("cf32_le", 1, 0.5, 0), "a.sigmf", "", "", "a rate from 1 to 1e12, not 0.5"},
		{sourceOf("cf32_le", 1, 2e12, 0), "a.sigmf-meta", "", "", "a rate from 1 to 1e12"},
		{sourceOf("cf32_le", 1, 1, 2e12), "a.sigmf", "", "", "a tuning of up to 1e12"},
		{sourceOf("cf32_le", 1, 0, 0), "a.f32", "", "", "the input is I/Q; choose cf32"},
		{sourceOf("ri16_le", 2, 0, 0), "a.s16", "", "", "--channel"},
		{sourceOf("ri16_le", 3, 0, 0), "a.sigmf", "cs16", "", "--channel"},
	} {
		path, result, err := write(t, c.in, c.name, c.to)
		got, said := lessontest.Files(t, filepath.Dir(path)), strings.Join(result.Warnings, "\n")
		if c.bytes == "" {
			lessontest.Fails(t, err, path, c.phrase)
		} else if lessontest.Mentions(t, said, c.phrase); err != nil || c.phrase == "" && said != "" {
			t.Errorf("%s: %v, %q", c.name, err, said)
		}
		if got[c.name] != c.bytes || len(got) != min(1, len(c.bytes)) {
			t.Errorf("%s, %s: wrote %q", c.name, c.phrase, got)
		}
	}
}

func TestAFailureLeavesThePairAsItWas(t *testing.T) {
	path, _ := mustWrite(t, sourceOf("ci8", 1, 1, 0), "a.sigmf-data", "")
	before := lessontest.Files(t, filepath.Dir(path))
	broken := sourceOf("cf32_le", 1, 2, 0)
	broken.end = errors.New("a bad sector")
	target, _ := NewTarget(path, "")
	_, err := target.Write(broken)
	lessontest.Fails(t, err, "a bad sector")
	if after := lessontest.Files(t, filepath.Dir(path)); len(before) != 2 || !maps.Equal(before, after) {
		t.Errorf("%q became %q", before, after)
	}
}

// The required fields and their patterns are those of SigMF's schema, v1.2.2.
func TestOurSigMFHasEveryRequiredField(t *testing.T) {
	path, _ := mustWrite(t, sourceOf("cf32_le", 1, 0, 0), "pass.sigmf", "cs8")
	archive, unpacked := tar.NewReader(strings.NewReader(lessontest.Files(t, filepath.Dir(path))["pass.sigmf"])), map[string][]byte{}
	for header, err := archive.Next(); !errors.Is(err, io.EOF); header, err = archive.Next() {
		if err != nil || header.Format != tar.FormatPAX {
			t.Fatalf("%+v, %v", header, err)
		}
		unpacked[header.Name], _ = io.ReadAll(archive)
	}
	var meta struct {
		Global                map[string]any
		Captures, Annotations []map[string]any
	}
	decoder := json.NewDecoder(bytes.NewReader(unpacked["pass/pass.sigmf-meta"]))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&meta); err != nil {
		t.Fatal(err)
	}
	version, _ := meta.Global["core:version"].(string)
	_, inventedRate := meta.Global["core:sample_rate"]
	if meta.Global["core:datatype"] != "ci8" || !regexp.MustCompile(`^\d+\.\d+\.\d$`).MatchString(version) || inventedRate ||
		len(meta.Captures) != 1 || meta.Captures[0]["core:sample_start"] != 0.0 || meta.Annotations == nil ||
		string(unpacked["pass/pass.sigmf-data"]) != "\x80\x40\x00\xe0\x7f\x01" {
		t.Errorf("got %q", unpacked)
	}
}

func TestHeadsKeepTheirLengthForHugeFiles(t *testing.T) {
	const size = 20 << 30
	s := datatype.Signal{Type: datatype.Type{Kind: datatype.Signed, Width: 2, Complex: true}, Channels: 1, Rate: 8000}
	for name, around := range map[string]container{"a.wav": wavfile.File{Signal: s, Expected: -1}, "a.sigmf": newArchive(strings.Repeat("é", 50), s)} {
		small, _ := around.Head(0)
		head, err := around.Head(size)
		if err != nil || len(head) != len(small) {
			t.Fatalf("%s: a head of %d bytes became %d, %v", name, len(small), len(head), err)
		}
		path := filepath.Join(t.TempDir(), name)
		lessontest.Write(t, path, string(head))
		if err := os.Truncate(path, int64(len(head)+len(around.Tail(size)))+size); err != nil {
			t.Fatal(err)
		}
		f, err := capture.Open(path)
		if err != nil || f.Samples != size/4 || len(f.Report().Warnings) > 0 || f.Close() != nil {
			t.Errorf("%s: %+v, %v", name, f, err)
		}
	}
}

// ourWAVs returns the path of a WAV that we write in each encoding, by its name.
func ourWAVs(t *testing.T) map[string]string {
	paths := map[string]string{}
	for _, format := range []string{"cu8", "ri16_le", "ci16_le", "ci32_le", "rf32_le", "cf32_le", "cf64_le"} {
		in := sourceOf(format, 1, 8000, 0)
		if format == "ci16_le" { // as from a pipe, and tuned
			in = sourceOf(format, 1, 8000, 145.8e6)
			in.report.Samples = 0
		}
		paths[format], _ = mustWrite(t, in, format+".wav", "")
	}
	return paths
}

func floats(data []byte) []float64 {
	values := make([]float64, len(data)/8)
	_, _ = binary.Decode(data, binary.LittleEndian, values)
	return values
}

func TestSoxReadsOurWAVs(t *testing.T) {
	if _, err := exec.LookPath("sox"); err != nil {
		t.Skip("SKIPPED: sox is not installed")
	}
	for format, path := range ourWAVs(t) {
		var complaints strings.Builder
		sox := exec.Command("sox", "-V3", path, "-L", "-t", "f64", "-")
		sox.Stderr = &complaints
		out, err := sox.Output()
		if err != nil || strings.Contains(complaints.String(), "WARN") {
			t.Errorf("%s: %v\n%s", format, err, &complaints)
		}
		channels := 1 + strings.Count(format, "c")
		lessontest.Mentions(t, complaints.String(), "Sample Rate    : 8000", "Channels       : "+strconv.Itoa(channels))
		testkit.Near(t, format, floats(out), levels, 0)
	}
}

// testdata has our files, and beside each what sox 14.4.2 made of it:
//
//	for f in *.wav; do sox $f -L ${f%wav}f64; done
func TestOurWAVsAreStillThoseThatSoxRead(t *testing.T) {
	kept := lessontest.Files(t, "testdata")
	for format, path := range ourWAVs(t) {
		if got, _ := os.ReadFile(path); !slices.Equal(got, []byte(kept[format+".wav"])) {
			t.Errorf("%s is now %q", format, got)
		}
		testkit.Near(t, format, floats([]byte(kept[format+".f64"])), levels, 0)
	}
}

func BenchmarkConvert(b *testing.B) {
	folder := b.TempDir()
	var samples bytes.Buffer
	if err := capture.WriteIQ(&samples, testkit.Noise(1<<20, 1), "cf32"); err != nil {
		b.Fatal(err)
	}
	in := filepath.Join(folder, "in.cf32")
	lessontest.Write(b, in, samples.String())
	target, _ := NewTarget(filepath.Join(folder, "out.cs16"), "")
	b.SetBytes(int64(samples.Len()))
	b.ReportAllocs()
	for b.Loop() {
		stream, err := capture.OpenStream(b.Context(), in, capture.Options{}, nil)
		if err != nil {
			b.Fatal(err)
		}
		if _, err := target.Write(stream); err != nil || stream.Close() != nil {
			b.Fatal(err)
		}
	}
}
