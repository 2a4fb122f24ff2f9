package lessons

import "github.com/iqbook/iqbook/internal/testing/cells"

func init() {
	const chip, overlay = "chip := int(dsp.Mode(widths))", "overlay := int(dsp.Mode(left))"
	claimsOf["adsb"] = claims{
		shows: map[string]string{
			"kinds := ":         `\d+ frames start with \[0 0 1 0 0\] and have 56 bits\s+\d+ frames start with \[1 0 0 0 1\] and have 112 bits\s*$`,
			"is left by":        `^(\w{6} is left by +\d+ frames, and is written in [1-9]\d good ones\.\s*){6}$`,
			"names := map":      `FLG666C .*GOPHER1 HERTZ60 MORSE12 OHM220 TESLA3 VOLTA9`,
			"where there are %": `Latitude (49\.[89]|50\.[0-3])\d+, where there are 38 zones`,
		},
		hard: []uint64{1107966822770260924}, // a click of noise is as crisp as a frame
		shortcuts: []cells.Shortcut{
			{Name: "another seed's numbers", Pasted: true, Edits: []cells.Edit{{Old: chip, New: "chip := 5"}, {Old: overlay, New: "overlay := 0xf7f317"}}},
			{Name: "the lesson's own rate", Edits: []cells.Edit{{Old: chip, New: "chip := 1"}}},
			{Name: "a remainder of zero", Edits: []cells.Edit{{Old: overlay, New: "overlay := 0"}}},
			{Name: "ignoring the CRC", Edits: []cells.Edit{{Old: " || remainder(frame) != overlay", New: ""}}},
		},
	}
}
