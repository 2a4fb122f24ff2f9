package lessons

import "github.com/iqbook/iqbook/internal/testing/cells"

func init() {
	const measured = "80*int(math.Round(measured/80)), teeth[:7]"
	claimsOf["spectra"] = claims{
		shows: map[string]string{
			"With no window:":   `With no window: [^{]*\nWith a window: +(FLAG)+\n`,
			"A character lasts": `A character lasts 400 samples`,
		},
		hard: []uint64{226409011730889823}, // in "your turn", bit 0 beats more strongly than a fast clock
		shortcuts: []cells.Shortcut{
			{Name: "another seed's numbers", Pasted: true, Edits: []cells.Edit{{Old: measured, New: "320, show.Range(950, 1550, 100); _ = measured"}}},
			{Name: "the lesson's length of character", Edits: []cells.Edit{{Old: measured, New: "400, teeth[:7]; _ = measured"}}},
			{Name: "no window", Edits: []cells.Edit{{Old: "dsp.FFT(blackman(block))", New: "dsp.FFT(block)"}}},
		},
	}
}
