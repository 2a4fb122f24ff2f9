package capture_test

import (
	"bytes"
	"encoding/binary"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/testkit"
	"github.com/iqbook/iqbook/pkg/capture"
)

func save(t testing.TB, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func chunk(id string, body []byte) []byte {
	return slices.Concat([]byte(id), binary.LittleEndian.AppendUint32(nil, uint32(len(body))), body, make([]byte, len(body)%2))
}

func formatChunk(tag, channels, bits uint16, extension ...uint16) []byte {
	frame := channels * bits / 8
	body, _ := binary.Append(nil, binary.LittleEndian, append([]uint16{tag, channels, 8000, 0, 8000 * frame, 0, frame, bits}, extension...))
	return chunk("fmt ", body)
}

func extensible(subformat, bits uint16) []byte {
	return formatChunk(0xFFFE, 1, bits, 22, bits, 4, 0, subformat, 0, 0, 0x10, 0x80, 0xAA00, 0x3800, 0x719B)
}

func wavFile(chunks ...[]byte) []byte {
	return chunk("RIFF", slices.Concat([]byte("WAVE"), slices.Concat(chunks...)))
}

var samples16 = chunk("data", []byte{0x00, 0x80, 0x00, 0x40, 0xFF, 0xFF})

func TestWAVIntegersHaveFullScaleOne(t *testing.T) {
	hugeList := chunk("LIST", []byte("INFOINAM\xff\xff\xff\x7fx"))
	for name, c := range map[string]struct {
		file []byte
		step float64
	}{
		"16-bit":            {wavFile(formatChunk(1, 1, 16), samples16), 0x1p-15},
		"amid other chunks": {wavFile(hugeList, formatChunk(1, 1, 16), chunk("odd ", []byte{1}), samples16, hugeList), 0x1p-15},
		"24-bit extensible": {wavFile(extensible(1, 24), chunk("data", []byte{0, 0, 0x80, 0, 0, 0x40, 0xFF, 0xFF, 0xFF})), 0x1p-23},
		"32-bit":            {wavFile(formatChunk(1, 1, 32), chunk("data", []byte{0, 0, 0, 0x80, 0, 0, 0, 0x40, 0xFF, 0xFF, 0xFF, 0xFF})), 0x1p-31},
	} {
		r, err := capture.Read(save(t, "misleading.cf32", c.file))
		if err != nil || r.Rate != 8000 {
			t.Fatalf("%s: %v, %v", name, r, err)
		}
		testkit.Near(t, name, r.Real, []float64{-1, 0.5, -c.step}, 0)
	}
}

func TestWhatWouldBeMisreadIsRefusedByName(t *testing.T) {
	plain := wavFile(formatChunk(1, 1, 16), samples16)
	withLength := func(length string) []byte { return slices.Concat(plain[:40], []byte(length), plain[44:]) }
	for _, c := range []struct {
		name, want string
		data       []byte
	}{
		{"a.wav", "32-bit float", wavFile(formatChunk(3, 1, 32), samples16)},
		{"a.wav", "32-bit float", wavFile(extensible(3, 32), samples16)},
		{"a.wav", "µ-law", wavFile(formatChunk(7, 1, 8), samples16)},
		{"a.wav", "A-law", wavFile(formatChunk(6, 1, 8), samples16)},
		{"a.wav", "8-bit", wavFile(formatChunk(1, 1, 8), samples16)},
		{"a.wav", "RIFX", slices.Concat([]byte("RIFX"), plain[4:])},
		{"a.wav", "RF64", slices.Concat([]byte("RF64"), plain[4:])},
		{"a.wav", "data length of 0x0", withLength("\x00\x00\x00\x00")},
		{"a.wav", "data length of 0xffffffff", withLength("\xff\xff\xff\xff")},
		{"a.wav", "truncated", plain[:len(plain)-2]},
		{"a.wav", "several data chunks", wavFile(formatChunk(1, 1, 16), samples16, samples16)},
		{"a.wav", "no samples", plain[:44]},
		{"a.wav", "damaged", wavFile(formatChunk(1, 0, 16), samples16)},
		{"a.wav", "3 channels", wavFile(formatChunk(1, 3, 16), samples16)},
		{"a.wav", "no WAV header", []byte("just some words")},
		{"a.wav", "empty", nil},
		{"a.cf32", "web page", []byte("\n<!DOCTYPE html><html>")},
		{"a.cf32", "Git LFS", []byte("version https://git-lfs.github.com/spec/v1\n")},
		{"a.cf32", "less than one", []byte{1, 2, 3}},
		{"a.cf32", "sample 0 is NaN", bytes.Repeat([]byte{0xFF}, 8)},
		{"a.iq", "--format", make([]byte, 8)},
	} {
		path := save(t, c.name, c.data)
		if _, err := capture.Read(path); err == nil || !strings.Contains(err.Error(), c.want) || !strings.HasPrefix(err.Error(), path) {
			t.Errorf("want the file's name and %q, got %v", c.want, err)
		}
	}
	if _, err := capture.Read(t.TempDir()); err == nil || !strings.Contains(err.Error(), "folder") {
		t.Errorf("a folder gave %v", err)
	}
}

func TestRawFormats(t *testing.T) {
	for format, data := range map[string][]byte{
		"cf32":    {0, 0, 0x80, 0xBF, 0, 0, 0, 0x3F},
		"cf64_be": {0xBF, 0xF0, 0, 0, 0, 0, 0, 0, 0x3F, 0xE0, 0, 0, 0, 0, 0, 0},
		"CS16":    {0, 0x80, 0, 0x40},
		"cu16_be": {0, 0, 0xC0, 0},
		"ci32_le": {0, 0, 0, 0x80, 0, 0, 0, 0x40},
		"cs8":     {0x80, 0x40},
		"cu8":     {0, 0xC0},
	} {
		f, err := capture.OpenAs(save(t, "a.s16", data), capture.Options{Format: format}, capture.Options{Format: "f32", Rate: 5})
		if err != nil {
			t.Fatal(err)
		}
		got, err := f.IQ(0, 10)
		if err != nil || f.Rate != 5 || f.Close() != nil {
			t.Fatalf("%s: rate %g, %v", format, f.Rate, err)
		}
		testkit.Near(t, format, got, []complex128{-1 + 0.5i}, 0)
		var written bytes.Buffer
		if err := capture.WriteIQ(&written, got, format); err != nil || !bytes.Equal(written.Bytes(), data) {
			t.Errorf("%s is written as % x, %v", format, written.Bytes(), err)
		}
	}
}

func TestAWindowIsThatPartOfTheWhole(t *testing.T) {
	x := make([]float64, 40_000)
	for i := range x {
		x[i] = float64(i-20_000) / 32768
	}
	x[5] = 7 // clips
	file, err := os.Create(filepath.Join(t.TempDir(), "ramp.wav"))
	if err != nil {
		t.Fatal(err)
	}
	if err := capture.WriteWAV(file, x, 40); err != nil || file.Close() != nil {
		t.Fatal(err)
	}
	x[5] = 32767.0 / 32768
	f, err := capture.OpenAs(file.Name(), capture.Options{Rate: 99}, capture.Options{})
	if err != nil || f.Info != (capture.Info{Format: "ri16_le", Rate: 99, Samples: len(x), Channels: 1}) {
		t.Fatalf("%+v, %v", f, err)
	}
	defer func() { _ = f.Close() }()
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

func FuzzRead(f *testing.F) {
	f.Add(wavFile(formatChunk(1, 1, 16), samples16))
	f.Add(wavFile(chunk("LIST", []byte("INFO")), extensible(1, 24), samples16))
	f.Add(wavFile(formatChunk(1, 2, 16), chunk("data", make([]byte, 12))))
	path := save(f, "fuzz.wav", nil)
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := os.WriteFile(path, data, 0o644); err != nil {
			t.Fatal(err)
		}
		if r, err := capture.Read(path); err == nil && (len(r.Real)+len(r.IQ) != r.Samples || r.Samples > len(data)) {
			t.Errorf("%d bytes gave %d real and %d complex samples, of %d", len(data), len(r.Real), len(r.IQ), r.Samples)
		}
	})
}
