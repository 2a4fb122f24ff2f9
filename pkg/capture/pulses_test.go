package capture_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

const (
	flipperRAW = "Filetype: Flipper SubGhz RAW File\nVersion: 1\nFrequency: 315000000\nProtocol: RAW\n"
	flipperKey = "Filetype: Flipper SubGhz Key File\nVersion: 1\nFrequency: 315000000\n"
	ookHead    = ";pulse data\n;version 1\n;timescale 1us\n"
)

// drawn averages a list of microseconds, negative when off, over samples of 4, with 20 ms of silence on each side.
func drawn(lengths ...int) (samples []float64) {
	var fine []float64
	for _, length := range slices.Concat([]int{-20_000}, lengths, []int{-20_000}) {
		fine = append(fine, slices.Repeat([]float64{0.75 * float64(min(1, max(0, length)))}, max(length, -length))...)
	}
	for ; len(fine) >= 4; fine = fine[4:] {
		samples = append(samples, (fine[0]+fine[1]+fine[2]+fine[3])/4)
	}
	return samples
}

func TestListsOfPulsesAreDrawnToTheMicrosecond(t *testing.T) {
	r := rand.New(rand.NewPCG(19, 1))
	var lengths []int
	sub, ook := flipperRAW, ookHead+";fsk 201 pulses\n;freq1 315020000\n;centerfreq 315000000 Hz\n"
	for range 200 {
		on, off := 1+r.IntN(900), 1+r.IntN(900)
		lengths = append(lengths, on, -off)
		sub, ook = sub+fmt.Sprintf("RAW_Data: %d %d\r\n", on, -off), ook+fmt.Sprintln(on, off)
	}
	lengths = append(lengths, 70)
	for text, want := range map[string][]float64{
		sub + "RAW_Data: 30, 40": drawn(lengths...),
		ook + "70 0\n;end\n":     drawn(lengths...),
		flipperKey + "Protocol: BinRAW\nTE: 100\nBit_RAW: 10\nData_RAW: 02 C7\n": drawn(100, -100, 200, -300, 300),
	} {
		got, report := mustStream(t, save(t, "a", []byte(text)), options{})
		if !slices.Equal(got, want) || report.Rate != 250e3 || report.Center != 315e6 || report.Complex {
			t.Errorf("%.60q: got %d samples, want %d\n%v", text, len(got), len(want), report)
		}
	}
}

func TestALongSilenceIsCutAndBriefPulsesGetMoreSamples(t *testing.T) {
	f := mustOpen(t, save(t, "a", []byte(flipperRAW+"RAW_Data: 500 -2000000000 -2000000000 500")), options{}, options{})
	if warns(t, "an hour's silence", f.Report(), "cut to that"); f.Samples != (1e6+41e3)/4 {
		t.Errorf("got %d samples", f.Samples)
	}
	f = mustOpen(t, save(t, "a", []byte(ookHead+";fsk 9 pulses\n10 10\n20 10\n")), options{}, options{})
	if warns(t, "a short package", f.Report(), "truncated"); f.Rate != 1e6 {
		t.Errorf("got a rate of %g", f.Rate)
	}
}

func TestBadListsOfPulsesAreRefused(t *testing.T) {
	for phrase, text := range map[string]string{
		`24-bit key "95d5d4" of the protocol "Princeton"; to capture`: flipperKey + "Protocol: Princeton\nBit: 24\nKey: 00 00 00 00 00 95 D5 D4\n",
		"no radio signal":     "Filetype: Flipper NFC device\nVersion: 4\n",
		`line 5: "4oo"`:       flipperRAW + "RAW_Data: 100 4oo\n",
		`line 4: "100"`:       ookHead + "100\n",
		"no pulses":           ookHead,
		"limit of 30 minutes": ookHead + strings.Repeat("500 999999\n", 2000),
	} {
		refused(t, save(t, "a", []byte(text)), phrase)
	}
}

func FuzzPulses(f *testing.F) {
	fuzzUnpacked(f, flipperRAW+"RAW_Data: 100 -200 3\n-5 9", ookHead+";ook 2 pulses\n;freq1 5\n1 2\n30 40\n;end\n", flipperKey+"Bit: 9\nKey: 01\nTE: 9\nBit_RAW: 9\nData_RAW: 01 C7\n")
}
