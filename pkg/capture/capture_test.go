package capture_test

import (
	"bytes"
	"io"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/capture"
)

// sigmf/sigmf-python#60: one file was scaled differently by two ways of reading
// it. So each file is read whole, by window and as a stream.
func TestOneSignalSavedBySoxAndNumPyReadsTheSameEveryWay(t *testing.T) {
	paths, _ := filepath.Glob("testdata/[ir]*")
	if len(paths) < 36 {
		t.Fatalf("found only %q", paths)
	}
	for _, path := range paths {
		isIQ := strings.HasPrefix(filepath.Base(path), "iq")
		var want []float64
		for n := range 100 {
			v := cmplx.Rect(0.7, 2*math.Pi*(0.03*float64(n)+0.0005*float64(n*n)))
			if want = append(want, real(v)); isIQ {
				want = append(want, imag(v))
			}
		}
		streamed, report := mustStream(t, path, options{})
		halfStep := map[string]float64{"8": 0x1p-8, "16": 0x1p-16, "32": 0x1p-24, "64": 1e-9}[strings.Trim(report.Format, "crfiu_lbe")]
		if strings.Contains(path, "law") {
			halfStep = 0x1p-6 + 0x1p-12
		}
		testkit.Near(t, path, streamed, want, 1.01*halfStep)
		if report.Samples != 100 || report.Channels != 1 || report.Complex != isIQ || (report.Rate == 8000) != strings.Contains(path, ".wav") {
			t.Errorf("%s:\n%v", path, report)
		}

		whole, err := capture.Read(path)
		if err != nil {
			t.Fatal(err)
		}
		f := mustOpen(t, path, options{}, options{})
		var window []float64
		var pairs []complex128
		if isIQ {
			pairs, err = f.IQ(0, 100)
		} else {
			window, err = f.Real(0, 100)
		}
		if err != nil {
			t.Fatal(err)
		}
		for i := range pairs {
			window = append(window, real(pairs[i]), imag(pairs[i]))
			whole.Real = append(whole.Real, real(whole.IQ[i]), imag(whole.IQ[i]))
		}
		testkit.Near(t, path+" by window", window, streamed, 0)
		testkit.Near(t, path+" whole", whole.Real, streamed, 0)
	}
}

func TestExtensionsInUse(t *testing.T) {
	for format, extensions := range map[string]string{
		"cf32_le": "cf32 fc32 cfile complex CFILE", "cf64_le": "cf64 fc64", "ci16_le": "cs16 sc16 C16 complex32s", "cu16_le": "cu16 complex32u",
		"ci8": "cs8 sc8 c8 complex16s", "cu8": "cu8 uc8 complex16u", "rf32_le": "f32", "rf64_le": "f64", "ri16_le": "s16", "ri8": "s8", "ru8": "u8",
	} {
		for extension := range strings.FieldsSeq(extensions) {
			if f := mustOpen(t, save(t, "a."+extension, make([]byte, 16)), options{}, options{}); f.Format != format || f.Rate != 0 {
				t.Errorf("%s: got %+v", extension, f.Info)
			}
		}
	}
}

func TestFlagsThenHeaderThenNameThenAssumptionThenContent(t *testing.T) {
	int8s, floats := raw(t, station(2000), "cs8"), raw(t, station(2000), "cf32")
	sound := wavFile(mono16, chunk("data", make([]byte, 16)))
	random := make([]byte, 8000)
	_, _ = rand.NewChaCha8([32]byte{}).Read(random)
	lesson := options{Format: "cs8", Rate: 5}
	for _, c := range []struct {
		name            string
		data            []byte
		forced, assumed options
		format          string
		rate            float64
		from, warning   string
	}{
		{"a_250k.cs8", sound, options{Format: "f32", Rate: 7}, lesson, "rf32_le", 7, "as given", "its header says int16"},
		{"a_250k.cs8", sound, options{}, lesson, "ri16_le", 8000, "from the header", ""},
		{"a_250k.cf32", floats, options{}, lesson, "cf32_le", 250e3, "from the name", ""},
		{"a.cf32", floats, options{Format: "real"}, options{}, "rf32_le", 0, "from the name", ""},
		{"a.cf32", int8s, options{}, lesson, "cf32_le", 5, "from the name", "looks like cs8; if that is right, add --format cs8"},
		{"a.cf32", random, options{}, options{}, "cf32_le", 0, "from the name", "plainly something else"},
		{"a.cu8", int8s, options{}, options{}, "cu8", 0, "from the name", "looks like cs8"},
		{"a.iq", int8s, options{}, lesson, "ci8", 5, "assumed", ""},
		{"a", make([]byte, 64), options{}, lesson, "ci8", 5, "assumed", ""},
		{"a.iq", floats, options{}, lesson, "cf32_le", 5, "from the content", "cs8 was expected, but the content is plainly cf32"},
		{"a.iq", int8s, options{}, options{Format: "cf32"}, "ci8", 0, "from the content", "cf32 was expected"},
		{"a.iq", floats, options{Format: "cs8"}, lesson, "ci8", 5, "as given", "use --format cf32"},
		// miek/inspectrum#92: an int8 .raw file was read as float.
		{"a.raw", int8s, options{}, options{}, "ci8", 0, "from the content", ""},
		{"a.bin", slices.Concat(make([]byte, 3<<20), int8s, make([]byte, 1<<20)), options{}, options{}, "ci8", 0, "from the content", ""},
		{"a.dat", load(t, "testdata/real.f32"), options{}, options{Format: "wav"}, "rf32_le", 0, "from the content", ""},
		{"a.wav", floats, options{}, options{}, "cf32_le", 0, "from the content", "no WAV header"},
		{"a.cs8", int8s[:1001], options{}, options{}, "ci8", 0, "from the name", "truncated"},
	} {
		r := mustOpen(t, save(t, c.name, c.data), c.forced, c.assumed).Report()
		if r.Format != c.format || r.Rate != c.rate || r.FormatFrom != c.from {
			t.Errorf("%s, forced %v, assumed %v: got\n%v", c.name, c.forced, c.assumed, r)
		}
		warns(t, c.name, r, c.warning)
	}
}

func TestAForcedFormatChangesHowBytesAreReadButNotWhereTheyLie(t *testing.T) {
	for name, folder := range map[string]files{
		"a.wav":        {"a.wav": wavFile(formatChunk(1, 1, 8), chunk("data", three16))},
		"a.npy":        {"a.npy": npyFile("'|i1'", "(6,)", three16)},
		"a.sigmf-meta": {"a.sigmf-meta": sigmfMeta(`"core:datatype": "short"`, `{"core:header_bytes": 1}`), "a.sigmf-data": append([]byte{9}, three16...)},
	} {
		got, _ := mustStream(t, folder.save(t, name), options{Format: "s16"})
		testkit.Near(t, name, got, three, 0)
	}
	// 24-bit samples are reported as int32, so naming that only pairs them.
	want, _ := mustStream(t, "testdata/iq-int24.wav", options{})
	got, report := mustStream(t, "testdata/iq-int24.wav", options{Format: "ri32_le"})
	testkit.Near(t, "24 bits", got, want, 0)
	if report.Channels != 2 {
		t.Errorf("got\n%v", report)
	}
}

// miek/inspectrum#223: a tiny file broke the viewer.
func TestATinyFileGivesWhatItHas(t *testing.T) {
	x := station(64)
	for n := 1; n <= len(x); n *= 2 {
		for _, name := range []string{"a.cf32", "a"} {
			r, err := capture.Read(save(t, name, raw(t, x[:n], "cf32")))
			if name == "a" && n < 4 && err != nil && strings.Contains(err.Error(), "--format") {
				continue
			} else if err != nil {
				t.Fatal(err)
			}
			testkit.Near(t, name, r.IQ, x[:n], 1e-7)
		}
	}
}

func TestBadInputIsRefusedByName(t *testing.T) {
	data, packed := chunk("data", three16), gzipped(raw(t, station(2000), "cs16"))
	packed[len(packed)-6]++ // in its checksum
	// Noisy QPSK at ±64 is the same bytes as int8 and as uint8.
	square := testkit.Noise(2000, 2)
	for i, v := range square {
		square[i] = v/50 + complex(float64(i/7%2)-0.5, float64(i/11%2)-0.5)
	}
	for _, c := range []struct {
		name, want string
		data       []byte
	}{
		{"a.wav", "empty", nil},
		{"a.cf32.gz", "empty", gzipped(nil)},
		{"a.cf32", "web page", []byte("\n<!DOCTYPE html><html>")},
		{"a.cf32", "Git LFS", []byte("version https://git-lfs.github.com/spec/v1\n")},
		{"a.cf32", "is text", []byte("404: Not Found")},
		{"a.iq", "is text", []byte("Dear Ada,\r\nthe capture is 0.25 s long.\r\n")},
		{"a.iq", "zip", []byte("PK\x03\x04\x14\x00")},
		{"a.wav", "FLAC", []byte("fLaC\x00\x00\x00\x22")},
		{"a.cf32", "less than one", []byte{1, 2, 3}},
		{"a.iq", "silent", make([]byte, 800)},
		{"a.iq", "--format cs8", raw(t, square, "cs8")},
		{"a.iq", "--format cu8", raw(t, square, "cs8")},
		{"a.cs16.gz", "gzip data is damaged", packed},
		{"a.cs16.gz", "gzip data is damaged", packed[:12]},
		{"a.cs16.gz", "compressed twice", gzipped(packed)},
		{"a.wav", "no WAV header", make([]byte, 100)},
		{"a.wav", "no samples", wavFile(mono16, data)[:44]},
		{"a.wav", "no samples", wavFile(mono16, chunk("data", nil), chunk("LIST", []byte("INFO")))},
		{"a.wav", "no data chunk", wavFile(mono16, data)[:30]},
		{"a.wav", "no format chunk", wavFile(data)},
		{"a.wav", "0 channels", wavFile(formatChunk(1, 0, 16), data)},
		{"a.wav", "damaged", wavFile(formatChunk(3, 1, 16), data)},
		{"a.wav", "format tag 0x0011", wavFile(formatChunk(0x11, 1, 4), data)},
		{"a.wav", "claims 5 terabytes", rf64File(5e12, three16)},
		{"a.npy", "claims 8 terabytes", npyFile("'<c8'", "(1000000000000,)", make([]byte, 64))},
		{"a.npy", "dtype \"|O\"", npyFile("'|O'", "(3,)", three16)},
		{"a.npy", "dtype", npyFile("[('i', '<i2')]", "(3,)", three16)},
		{"a.npy", "3 dimensions", npyFile("'|i1'", "(2, 2, 2)", make([]byte, 8))},
		{"a.npy", "empty", npyFile("'<i2'", "(0,)", nil)},
		{"a.npy", "cut short", npyFile("'<i2'", "(3,)", three16)[:20]},
	} {
		refused(t, save(t, c.name, c.data), c.want)
	}
	refused(t, t.TempDir(), "folder")
	refused(t, filepath.Join(t.TempDir(), "gone"), "no such file")
	refused(t, os.DevNull, "device")
}

func TestAWebPageIsRefusedWhateverTheFormatGiven(t *testing.T) {
	for _, page := range []string{
		"<!-- caf\xe9 -->\n<!DOCTYPE html><html></html>",
		`<?xml version="1.0"?><Error><Code>AccessDenied</Code></Error>`,
		"<HEAD><TITLE>Moved</TITLE></HEAD>",
	} {
		for _, format := range []string{"", "cu8"} {
			_, err := capture.OpenAs(save(t, "a.cu8", []byte(page)), options{Format: format}, options{})
			if err == nil || !strings.Contains(err.Error(), "a.cu8: is a web page") {
				t.Errorf("%q as %q: got %v", page, format, err)
			}
		}
	}
	mustOpen(t, save(t, "a.cu8", []byte("<\x80\x7f\x81>\x80")), options{}, options{})
}

func TestLevelsAreWarnedOf(t *testing.T) {
	for phrase, change := range map[string]func(complex128) complex128{
		"":                     func(v complex128) complex128 { return v },
		"may be clipped":       func(v complex128) complex128 { return 3 * v },
		"the mean of Q is 0.1": func(v complex128) complex128 { return v + 0.12i },
		"every sample is 0":    func(complex128) complex128 { return 0 },
	} {
		x := station(5000)
		for i := range x {
			x[i] = change(x[i])
		}
		for _, format := range []string{"cu8", "cs16"} {
			r, err := capture.Read(save(t, "a."+format, raw(t, x, format)))
			if err != nil {
				t.Fatal(err)
			}
			warns(t, format, r.Report, phrase)
		}
	}
	_, report := mustStream(t, save(t, "a.f32", pack([]float32{-30, 30})), options{})
	warns(t, "floats", report, "values reach 30")
}

func TestNaNsAreZerosAndANotebookHearsOfThemOnce(t *testing.T) {
	x := station(20_000)
	x[3], x[19_000] = cmplx.NaN(), cmplx.Inf()
	path := save(t, "a.iq", append(raw(t, x, "cf32"), 0))
	x[3], x[19_000] = 0, 0

	heard, stderr, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	os.Stderr, stderr = stderr, os.Stderr
	r, err := capture.Read(path)
	os.Stderr, stderr = stderr, os.Stderr
	if err != nil || stderr.Close() != nil {
		t.Fatal(err)
	}
	testkit.Near(t, "samples", r.IQ, x, 1e-7)
	if printed, _ := io.ReadAll(heard); bytes.Count(printed, []byte("NaN or")) != 1 || !bytes.Contains(printed, []byte("truncated")) {
		t.Errorf("printed %q", printed)
	}
	_, report := mustStream(t, path, options{})
	warns(t, "a stream", report, "4 value(s) are NaN")
}

func TestAWindowIsThatPartOfTheWhole(t *testing.T) {
	x, counts := make([]float64, 40_000), make([]int16, 40_000)
	for i := range x {
		x[i], counts[i] = float64(i-20_000)/32768, int16(i-20_000)
	}
	path := save(t, "ramp.wav", nil)
	file, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	x[5], counts[5] = 7, math.MaxInt16 // clips
	if err := capture.WriteWAV(file, x, 8000); err != nil || file.Close() != nil {
		t.Fatal(err)
	}
	// Captures are known by their hashes, so not a byte may change.
	if !bytes.Equal(load(t, path), wavFile(mono16, chunk("data", pack(counts)))) {
		t.Error("the file is not the plain header of 44 bytes, and then the samples")
	}
	x[5] = 32767.0 / 32768
	f := mustOpen(t, path, options{Rate: 99}, options{})
	if f.Info != (capture.Info{Format: "ri16_le", Rate: 99, Samples: len(x), Channels: 1}) {
		t.Fatalf("got %+v", f.Info)
	}
	for _, window := range [][2]int{{0, 40_000}, {16_383, 20_000}, {39_990, 100}, {50_000, 5}} {
		got, err := f.Real(window[0], window[1])
		if err != nil {
			t.Fatal(err)
		}
		testkit.Near(t, "window", got, x[min(window[0], len(x)):min(window[0]+window[1], len(x))], 0)
	}
	if _, err := f.IQ(0, 1); err == nil {
		t.Error("real samples were read as I/Q")
	}
}

func BenchmarkReadIQ(b *testing.B) {
	for _, format := range []string{"cf32", "cs16", "cu8"} {
		b.Run(format, func(b *testing.B) {
			data, window := raw(b, station(1<<18), format), make([]complex128, 1<<18)
			f := mustOpen(b, save(b, "a."+format, data), options{}, options{})
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := f.ReadIQ(window, 0); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
