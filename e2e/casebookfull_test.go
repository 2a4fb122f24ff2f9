//go:build kernel && full

package e2e

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/png"
	"math"
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/iqbook/iqbook/internal/system/terminal"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

func TestANotebookDespreadsFSK(t *testing.T) {
	t.Parallel()
	const flag = "flag{seven_chips_a_bit}"
	chips := modem.Spread(bits.NRZ(bitsOf(flag)), []float64{1, 1, 1, -1, -1, 1, -1})
	x := modem.FSK{SamplesPerSymbol: 6.5, Deviation: 0.07}.Modulate(chips)
	endsWithText(t, flag, slices.Concat(testkit.Noise(3000, 2), x), "fsk.bin", "--format", "cf32", "--start", "3000")
}

func TestANotebookHearsTheKeysOfATelephone(t *testing.T) {
	t.Parallel()
	var x []float64
	for _, tones := range [][2]float64{{697, 1209}, {770, 1336}, {852, 1477}, {941, 1336}} {
		x = slices.Concat(x, dsp.Add(dsp.Sine(800, tones[0]/8000, 0), dsp.Sine(800, tones[1]/8000, 0)), make([]float64, 600))
	}
	endsWithText(t, "1590", dsp.Complex(x), "keys.cf32", "--rate", "8k")
}

func TestANotebookShowsTheBitsOfASensor(t *testing.T) {
	t.Parallel()
	var levels []float64
	sent := []string{"1011010100010000101111101111010001110110", "1011010100010000110000011111010010010011"}
	for _, packet := range sent {
		for _, bit := range packet {
			levels = append(levels, float64(bit-'0'), float64('1'-bit))
		}
		levels = append(levels, make([]float64, 90)...)
	}
	path, result := writeCasebook(t, held(dsp.Complex(levels)), "sensor.cf32", "book.ipynb", 0)
	if !slices.Equal(result.Bits, sent) {
		t.Errorf("decode gives %q", result.Bits)
	}
	shown, _ := checked(t, path)
	lessontest.Mentions(t, shown, "Below the threshold on the left", ": "+sent[0]+"\n", ": "+sent[1]+"\n")
}

func TestANotebookEndsWithThePictureThatOFDMCarries(t *testing.T) {
	t.Parallel()
	picture := image.NewGray(image.Rect(0, 0, 20, 20))
	copy(picture.Pix, bits.Pack(testkit.Bits(3200, 1), bits.HighFirst))
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		t.Fatal(err)
	}
	link := modem.OFDM{Size: 32, Prefix: 8, Carriers: []int{-6, -5, -4, -3, -2, -1, 1, 2, 3, 4, 5, 6}}
	path, _ := writeCasebook(t, dsp.Scale(link.Modulate(modem.PSK(4, math.Pi/4).Map(bitsOf(file.String()))), 3), "ofdm.cf32", "book.ipynb", 0)
	_, last := checked(t, path)
	if len(last.Outputs) != 1 || strings.TrimSpace(last.Outputs[0].Content("image/png")) != base64.StdEncoding.EncodeToString(file.Bytes()) {
		t.Errorf("it ends with %s", last.Outputs)
	}
}

func TestLabOpensANotebookOutsideTheWorkspace(t *testing.T) {
	name := strings.ToValidUTF8(hostileName, "")
	path, _ := writeCasebook(t, hostileQPSK(), name, "my 100% book #1?.ipynb", 0)
	lab := offlineLab(t, binary(t)).inNewWorkspace(t)
	lab.cmd.Args = append(lab.cmd.Args, path)
	page := openPage(t, lab.serve(t).address.String())
	page.awaitLesson()
	page.screenshot("opened")
	const title = `document.querySelector(".jp-Notebook h1")`
	if got, want := evaluate[string](page, title+".textContent"), "What is in "+terminal.Line(name)+"?"; strings.TrimSuffix(got, "¶") != want {
		t.Errorf("the title is %q, want %q", got, want)
	}
	if markup := evaluate[int](page, title+`.querySelectorAll("code *, img, mjx-container").length`); markup > 0 {
		t.Errorf("the name made %d elements", markup)
	}
	lab.stop(t, syscall.SIGINT)
	if _, err := os.Stat(lab.dir); err == nil {
		t.Error("it made a workspace")
	}
}
