package casebook

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/base/list"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/decode"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/internal/testing/testsignal"
	"github.com/iqbook/iqbook/lessons"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/identify"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/protocol/ax25"
)

// sample is a small capture, and a call that its notebook must make.
type sample struct {
	name, call string
	signal     testsignal.Signal
}

const sentence = "flag{one_step_at_a_time}"

func unpacked(text string) []byte { return bits.Unpack([]byte(text), bits.HighFirst) }

// onAir holds each symbol for 12 samples, on a carrier, with silence on both sides and a little noise.
func onAir(symbols []complex128) testsignal.Signal {
	return noisy(dsp.Mix(nil, slices.Concat(make([]complex128, 400), modem.Spread(symbols, slices.Repeat([]float64{1}, 12)), make([]complex128, 400)), 0.07))
}

func noisy(x []complex128) testsignal.Signal {
	return testsignal.Signal{IQ: dsp.Add(x, dsp.Scale(testkit.Noise(len(x), 1), 0.1))}
}

// keyed makes a symbol of each character: 1 for a # and 0 for anything else.
func keyed(pattern string) testsignal.Signal {
	return onAir(list.Map([]byte(pattern), func(c byte) complex128 { return map[byte]complex128{'#': 1}[c] }))
}

func coded(unpacked []byte, zero, one string) string {
	return strings.NewReplacer("\x00", zero, "\x01", one).Replace(string(unpacked))
}

func smallPNG(t *testing.T) []byte {
	picture := image.NewGray(image.Rect(0, 0, 40, 20))
	for i := range picture.Pix {
		picture.Pix[i] = byte(6 * (i % 40))
	}
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, picture); err != nil {
		t.Fatal(err)
	}
	return encoded.Bytes()
}

func samples(t *testing.T) []sample {
	bpsk, qpsk, message := modem.Constellation{-1, 1}, modem.PSK(4, math.Pi/4), unpacked(sentence)
	var serial []byte
	for _, c := range []byte(sentence) {
		serial = slices.Concat(serial, []byte{1, 0}, bits.Unpack([]byte{c}, bits.LowFirst), []byte{1})
	}
	steps, phase := modem.PSK(4, 0).Map(unpacked(sentence+" and then some more words")), complex128(1)
	for i := range steps {
		phase *= steps[i]
		steps[i] = phase
	}
	packet := func(info string) []byte {
		frame := ax25.Frame{Destination: ax25.Address{Callsign: "CQ"}, Source: ax25.Address{Callsign: "N0CALL"}, Control: 3, Protocol: 0xf0, Info: []byte(info)}
		return slices.Concat(ax25.Flags(8), ax25.Encode(frame.Bytes()), ax25.Flags(4))
	}
	var dialled []float64
	for _, tones := range [][2]float64{{697, 1209}, {770, 1336}, {852, 1477}, {941, 1336}} {
		dialled = slices.Concat(dialled, dsp.Add(dsp.Sine(800, tones[0]/8000, 0), dsp.Sine(800, tones[1]/8000, 0)), make([]float64, 600))
	}
	link := modem.OFDM{Size: 32, Prefix: 8, Carriers: []int{-6, -5, -4, -3, -2, -1, 1, 2, 3, 4, 5, 6}}
	damaged := smallPNG(t)
	damaged[50] ^= 4
	morse := strings.NewReplacer(".", "# ", "-", "### ", " ", "  ").Replace("- .... .   --.- ..- .. -.-. -.-   ..-. --- -..-")
	return []sample{
		{"QPSK", "identify.Linear{", onAir(qpsk.Map(message))},
		{"copies", "chain.Vote{", onAir(qpsk.Map(slices.Repeat(message, 4)))},
		{"differential", "Reference:", onAir(steps)},
		{"one sample a symbol", "each sample is a symbol", noisy(qpsk.Map(slices.Concat(testkit.Bits(600, 2), message)))},
		{"FSK", "identify.Tones{", noisy(modem.FSK{SamplesPerSymbol: 10.5, Deviation: 0.05}.Modulate(bits.NRZ(message)))},
		{"serial", "UART:", onAir(bpsk.Map(serial))},
		{"chips", "identify.ChipCode{", onAir(modem.Spread(bpsk.Map(message), []float64{1, 1, 1, -1, -1, 1, -1}))},
		{"Manchester", "Manchester:", keyed(coded(message, " #", "# "))},
		{"Manchester with no text", "What to try next", keyed(strings.Repeat(coded(testkit.Bits(64, 1), " #", "# ")+strings.Repeat(" ", 90), 3))},
		{"pulse widths", "&bits.PulseCode{", keyed(coded(message, "### ", "#   "))},
		{"Morse", "&bits.Morse{", keyed(morse)},
		{"keys", "identify.Keypad{", testsignal.Signal{Real: dialled}},
		{"OFDM", "identify.Subcarriers{", noisy(dsp.Scale(link.Modulate(qpsk.Map(slices.Repeat(message, 10))), 3))},
		{"bins", "chain.BinCodes{", testsignal.Signal{IQ: dsp.IFFT(list.Map([]byte(sentence), func(c byte) complex128 { return complex(float64(c), 0) }))}},
		{"picture", "show.PNG(", onAir(qpsk.Map(unpacked(string(smallPNG(t)))))},
		{"damaged picture", "hex.Dump(", onAir(qpsk.Map(unpacked(string(damaged))))},
		{"AX.25", "chain.Deframe{", onAir(dsp.Complex(bits.NRZI(packet(sentence))))},
		{"scrambled AX.25", "chain.Deframe{", onAir(dsp.Complex(bits.NRZI(ax25.Scramble(packet("\x01\x80\xfe")))))},
		{"a tone", "show.Slider(", noisy(dsp.Tone(3000, 0.1, 0))},
		{"silence", "Try another --format", testsignal.Signal{Real: make([]float64, 500)}},
		{"vast", "What to try next", testsignal.Signal{IQ: dsp.Scale(testkit.Noise(400, 1), 1e200)}},
		{"tiny", "What to try next", testsignal.Signal{IQ: dsp.Scale(testkit.Noise(400, 1), 1e-200)}},
		{"a click", "What to try next", testsignal.Signal{Real: append(make([]float64, 255), 1)}},
		{"one sample", "What to try next", testsignal.Signal{IQ: []complex128{1 + 2i}}},
	}
}

// save writes a signal as a file whose name tells its format.
func save(t *testing.T, name string, s testsignal.Signal) string {
	t.Helper()
	data, extension := any(s.IQ), ".cf64"
	if s.IQ == nil {
		data, extension = s.Real, ".rf64"
	}
	path := filepath.Join(t.TempDir(), name+extension)
	content, err := binary.Append(nil, binary.LittleEndian, data)
	if err == nil {
		err = os.WriteFile(path, content, 0o644)
	}
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func open(t *testing.T, path string) Input {
	t.Helper()
	return openAs(t, path, capture.Options{})
}

func openAs(t *testing.T, path string, given capture.Options) Input {
	t.Helper()
	file, err := capture.OpenContext(t.Context(), path, given, capture.Options{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = file.Close() })
	return Input{Path: path, Forced: given, File: file, End: file.Samples, Lessons: Lessons{Files: notebook.FileNames(lessons.All())}}
}

// write decodes a capture, and saves its notebook at out.
func write(t *testing.T, path, out string) (*notebook.Notebook, decode.Result) {
	t.Helper()
	return writeAs(t, path, capture.Options{}, identify.Known{}, out)
}

func writeAs(t *testing.T, path string, given capture.Options, known identify.Known, out string) (*notebook.Notebook, decode.Result) {
	t.Helper()
	in := openAs(t, path, given)
	known.Rate = in.File.Rate
	r, err := decode.File(t.Context(), in.File, 0, in.End, known, "")
	if err != nil {
		t.Fatal(err)
	}
	return writeResult(t, in, r, out), r
}

func writeResult(t *testing.T, in Input, r decode.Result, out string) *notebook.Notebook {
	t.Helper()
	content, err := Notebook(t.Context(), in, r, out)
	if err == nil {
		err = os.WriteFile(out, content, 0o644)
	}
	if err != nil {
		t.Fatalf("%s: %v", in.Path, err)
	}
	nb, err := notebook.Read(out)
	if err != nil {
		t.Fatal(err)
	}
	return nb
}
