package decode

import (
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/decode/extents"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/dsp"
)

const (
	remoteRow      = "100001110101101010001010"
	thermometerRow = "100100110101010110001011110010000110"
	stationRow     = "0101010100000101011110111110110010011110100010011010000101110000111000000001"
)

// sentInChips sends copies of a row, with each digit as the chips that code gives it. The row ends with those for a space.
func sentInChips(row string, copies, chip int, code map[rune]string, sample func(level, n int) complex128) []complex128 {
	var chips []int
	for _, digit := range strings.Repeat(row+" ", copies) {
		for _, c := range code[digit] {
			chips = append(chips, int(c-'0'))
		}
	}
	return keyed(chips, chip, func(level, _, n int) complex128 { return sample(level, n) })
}

func onAndOff(size, freq float64) func(level, n int) complex128 {
	return func(level, n int) complex128 { return carrier(size*float64(level), freq, n) }
}

func remote(size float64) []complex128 {
	return sentInChips(remoteRow, 5, 35, map[rune]string{'1': "1000", '0': "1110", ' ': "1" + strings.Repeat("0", 31)}, onAndOff(size, 0.124))
}

func thermometer(size, freq float64) []complex128 {
	return sentInChips(thermometerRow, 4, 50, map[rune]string{'0': "100", '1': "10000", ' ': "100000000"}, onAndOff(size, freq))
}

func TestSendersWithNoMessageThatTakeTurnsAreEachListed(t *testing.T) {
	station := sentInChips(strings.Repeat("10", 16)+stationRow, 1, 10, map[rune]string{'0': "0", '1': "1"},
		func(level, n int) complex128 { return carrier(1, 0.2*float64(2*level-1), n) })
	for name, second := range map[string]struct {
		x   []complex128
		row string
	}{
		"on the same carrier": {thermometer(1, 0.1242), thermometerRow},
		"FSK that spans it":   {station, stationRow},
	} {
		silence := make([]complex128, 12000)
		x := slices.Concat(silence, remote(1), silence, second.x, silence)
		r := decodePath(t, saveIQ(t, dsp.Add(x, dsp.Scale(testkit.Noise(len(x), 2), 0.05)), "turns.cf32"))
		for _, row := range []string{remoteRow, second.row} {
			if !slices.ContainsFunc(r.Signals, func(s Signal) bool { return s.isFirm() && strings.Contains(strings.Join(s.Bits(), " "), row) }) {
				t.Errorf("%s: want %s in %s", name, row, summary(r))
			}
		}
	}
}

func TestOneSenderThatComesTwiceIsListedOnce(t *testing.T) {
	silence := make([]complex128, 12000)
	x := slices.Concat(silence, remote(1), silence, remote(0.7), silence)
	r := decodePath(t, saveIQ(t, dsp.Add(x, dsp.Scale(testkit.Noise(len(x), 2), 0.05)), "twice.cf32"))
	if len(r.Signals) != 1 || !slices.Equal(r.Bits(), slices.Repeat([]string{remoteRow}, 10)) {
		t.Errorf("got %s", summary(r))
	}
}

func TestKeyClicksDoNotMakeOneOfTwoSenders(t *testing.T) {
	for _, freq := range []float64{-0.4, -0.3, -0.24, -0.2, -0.15} {
		x := slices.Concat(remote(1), thermometer(0.4, freq), make([]complex128, 40000))
		if got := extents.Signals(dsp.Add(x, dsp.Scale(testkit.Noise(len(x), 2), 0.01))); len(got) < 2 || got[0].Gap(extents.Extent{Centre: freq}) < 0 {
			t.Errorf("with the second at %g: got %+v", freq, got)
		}
	}
}
