package cli

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
)

// bpskOf is 20 samples a symbol.
func bpskOf(text string, carrier float64) []complex128 {
	symbols := modem.Constellation{-1, 1}.Map(bits.Unpack([]byte(text), bits.HighFirst))
	return dsp.Mix(nil, modem.Shape(symbols, dsp.RootRaisedCosine(0.5, 20, 4), 20), carrier)
}

// writeIQ saves x, with a little noise, as x.cf32.
func writeIQ(t *testing.T, x []complex128) {
	t.Helper()
	var data bytes.Buffer
	if err := capture.WriteIQ(&data, dsp.Scale(dsp.Add(x, dsp.Scale(testkit.Noise(len(x), 1), 0.1)), 0.1), "cf32"); err != nil {
		t.Fatal(err)
	}
	lessontest.Write(t, "x.cf32", data.String())
}

func decodeJSON(t *testing.T, code int, call string) (got map[string]any) {
	t.Helper()
	stdout, _ := run(t, nil, code, append([]string{"decode", "--json"}, strings.Fields(call)...)...)
	if err := json.Unmarshal([]byte(stdout), &got); err != nil {
		t.Fatal(err)
	}
	return got
}

func TestAHintFixesOneStepAndTheRestIsWorkedOut(t *testing.T) {
	atHome(t)
	const low, high, late = "flag{the_lower_one_of_two}", "flag{the_upper_one_of_two}", "flag{it_comes_afterwards}"
	both := dsp.Add(bpskOf(low, -0.2), bpskOf(high, 0.125))
	writeIQ(t, slices.Concat(both, make([]complex128, 8000-len(both)), bpskOf(late, 0.05)))
	for call, want := range map[string]struct {
		text    string
		carrier float64
	}{
		"--carrier -0.2 --end 6000":                                   {low, -0.2},
		"--rate 8k --carrier 1k --end 750ms":                          {high, 0.125},
		"--rate 8k --carrier 1030 --end 6000 --symbol-rate 400":       {high, 0.125},
		"--rate 8k --start 0.9s":                                      {late, 0.05},
		"--start 7000 --modulation bpsk --samples-per-symbol 20":      {late, 0.05},
		"--start 7000 --end 99999999 --modulation B-PSK --flag flag{": {late, 0.05},
	} {
		got := decodeJSON(t, exitSuccess, "x.cf32 "+call)
		if got["text"] != want.text || got["modulation"] != "BPSK" || math.Abs(got["carrier"].(float64)-want.carrier) > 1e-4 ||
			math.Abs(got["samples_per_symbol"].(float64)-20) > 0.02 || len(got["bits"].([]any)) != 1 {
			t.Errorf("%s: got %v", call, got)
		}
	}
}

func TestABadHintIsAWrongCall(t *testing.T) {
	atHome(t)
	writeIQ(t, make([]complex128, 1000))
	for call, phrase := range map[string]string{
		"--modulation gmsk":                         "decode knows: OOK",
		"--symbol-rate 1200":                        "give --rate",
		"--symbol-rate 1200 --samples-per-symbol 4": "not both",
		"--samples-per-symbol 1.5":                  "exactly 1, or from 2",
		"--samples-per-symbol NaN":                  "exactly 1, or from 2",
		"--carrier 1500":                            "states no rate",
		"--carrier high":                            "not a frequency",
		"--rate 48k --carrier 433.92M":              "from the centre",
		"--start 1s":                                "states no rate",
		"--start 2.5":                               "seconds such as 2.5s",
		"--start -1":                                "not a time",
		"--start 1000":                              "nothing lies",
		"--start 50 --end 20":                       "nothing lies",
	} {
		_, stderr := run(t, nil, exitWrongCall, append([]string{"decode", "x.cf32"}, strings.Fields(call)...)...)
		lessontest.Mentions(t, stderr, phrase)
	}
}

func TestNoiseExits1WithNullsAdviceAndNoPayload(t *testing.T) {
	atHome(t)
	writeIQ(t, make([]complex128, 5000))
	got := decodeJSON(t, exitFailure, "x.cf32 --out payload")
	if got["modulation"] != nil || got["carrier"] != nil || got["text"] != "" || len(got["bits"].([]any)) != 0 || got["advice"] == nil {
		t.Errorf("got %v", got)
	}
	if _, err := os.Stat("payload"); err == nil {
		t.Error("a payload was written")
	}
}

func TestDecodeWritesItsPayloadOnceAndPrintsTextAsText(t *testing.T) {
	atHome(t)
	const message = "flag{first_line}\nand then a second line of text"
	writeIQ(t, bpskOf(message, 0.1))
	stdout, _ := run(t, nil, exitSuccess, "decode", "x.cf32", "--out", "payload")
	lessontest.Mentions(t, stdout, `text: flag{first_line}\nand then`, "modulation: BPSK", "Rival: ")
	if payload, err := os.ReadFile("payload"); string(payload) != message {
		t.Errorf("wrote %q, %v", payload, err)
	}
	_, stderr := run(t, nil, exitFailure, "decode", "x.cf32", "--out", "payload")
	lessontest.Mentions(t, stderr, "--force")
}

func TestACarrierMayBeGivenOnTheDial(t *testing.T) {
	info := capture.Info{Rate: 250e3, Center: 433.92e6, Complex: true}
	if got, err := (decodeHints{carrier: "433.87M"}).carrierIn(info); err != nil || math.Abs(*got+0.2) > 1e-9 {
		t.Errorf("50 kHz below the centre: got %v, %v", got, err)
	}
	if _, err := (decodeHints{carrier: "434.1M"}).carrierIn(info); err == nil {
		t.Error("it took a carrier outside the capture")
	}
}
