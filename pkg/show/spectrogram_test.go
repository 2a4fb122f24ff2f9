package show

import (
	"image/color"
	"testing"

	"github.com/iqbook/iqbook/pkg/dsp"
)

func TestColourRangeBrightensAFaintTone(t *testing.T) {
	x := dsp.Add(dsp.Cosine(4000, 0.1, 0), dsp.Scale(dsp.Cosine(4000, 0.4, 0), 0.001))
	brightWidth := func(options ...Option) float64 {
		o := shown(t, func() { Spectrogram(x, "", append(options, YRange(0.3, 0.5))...) })
		across, _ := extent(t, o, color.NRGBA{253, 231, 37, 0xFF})
		return across.width()
	}
	if usual, chosen := brightWidth(), brightWidth(ColourRange(-90, -70)); usual > 0.1 || chosen < 0.7 {
		t.Errorf("yellow covers %g of the width as usual, and %g with a range", usual, chosen)
	}
}
