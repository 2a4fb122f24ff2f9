package casebook

import (
	"math"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/decode"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/internal/testing/testsignal"
	"github.com/iqbook/iqbook/pkg/dsp"
)

var letters = []string{
	"#  # ### #   ",
	"#  #  #  #   ",
	"####  #  #   ",
	"#  #  #      ",
	"#  # ### #   ",
}

// paint adds the letters, so many times over, to a patch of x. Each row is four tones.
func paint(x []float64, at view, times int, level float64) {
	for tone := range 4 * len(letters) {
		row := strings.TrimSpace(strings.Repeat(letters[len(letters)-1-tone/4], times) + "#")
		wave := dsp.Sine(at.to-at.from, at.low+(at.high-at.low)*float64(tone)/float64(4*len(letters)-1), float64(tone*tone))
		for n, v := range wave {
			if row[n*len(row)/len(wave)] == '#' {
				x[at.from+n] += level * v
			}
		}
	}
}

func paintingIn(t *testing.T, x []float64, part decode.Part) *painting {
	t.Helper()
	path := save(t, "painted", testsignal.Signal{Real: x})
	s, err := newSource(open(t, path), part, path+".ipynb")
	if err != nil {
		t.Fatal(err)
	}
	p, err := findPainting(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestAViewFramesWhatIsPainted(t *testing.T) {
	const length = 200_000
	wide, high := view{from: 20_000, to: 180_000, low: 0.1, high: 0.14}, view{from: 20_000, to: 180_000, low: 0.43, high: 0.47}
	for name, c := range map[string]struct {
		at              view
		level           float64
		times, examined int
		besideLoud      bool
	}{
		"plain":                  {wide, 1, 2, length, false},
		"faint":                  {wide, 0.15, 2, length, false},
		"high, over a loud tune": {high, 0.5, 2, length, true},
		"short":                  {view{from: 150_000, to: 158_000, low: 0.1, high: 0.3}, 2, 1, length, false},
		"longer than the part":   {wide, 1, 2, 60_000, false},
		"crowded":                {view{from: 20_000, to: 180_000, low: 0.1, high: 0.3}, 3, 20, length, false},
	} {
		t.Run(name, func(t *testing.T) {
			x := dsp.Add(dsp.Real(testkit.Noise(length, 1)), dsp.Scale(dsp.Sine(length, 0.37, 0), 5))
			if paint(x, c.at, c.times, c.level); c.besideLoud {
				for n := range x {
					x[n] += 300 * math.Sin(0.1*float64(n)+400*math.Sin(float64(n)/9000))
				}
			}
			p := paintingIn(t, x, decode.Part{End: c.examined})
			for _, v := range p.Views {
				holds := v.from <= c.at.from && v.to >= c.at.to && v.low <= c.at.low && v.high >= c.at.high
				if holds && v.to-v.from < 2*(c.at.to-c.at.from) && v.high-v.low < 2*(c.at.high-c.at.low) {
					// There must be a bin for each row, and a stroke must outlast half an FFT.
					if (c.at.high-c.at.low)*float64(v.size) < 10 || v.size/2 > (c.at.to-c.at.from)/(13*c.times) || (v.strips > 1) != (c.times > 10) {
						t.Errorf("it is drawn as %+v", v)
					}
					return
				}
			}
			t.Errorf("painted %+v, and got %+v", c.at, p.Views)
		})
	}
}

func TestAViewFramesDarkLettersOnABrightBand(t *testing.T) {
	const length = 200_000
	for name, c := range map[string]struct{ paper, letters view }{
		"all of the spectrum": {view{to: length, low: 0.01, high: 0.46}, view{from: 20_000, to: 180_000, low: 0.17, high: 0.35}},
		"a short word":        {view{to: length, low: 0.1, high: 0.3}, view{from: 120_000, to: 170_000, low: 0.15, high: 0.25}},
		"a band that ends":    {view{from: 60_000, to: 160_000, low: 0.1, high: 0.2}, view{from: 70_000, to: 150_000, low: 0.11, high: 0.19}},
	} {
		t.Run(name, func(t *testing.T) {
			x, at := dsp.Scale(dsp.Real(testkit.Noise(length, 1)), 0.1), c.letters
			const step = 0.002
			for tone := range int((c.paper.high - c.paper.low) / step) {
				freq, row := c.paper.low+step*float64(tone), " "
				if freq >= at.low && freq < at.high {
					row = letters[int((at.high-freq)/(at.high-at.low)*0.999*float64(len(letters)))] + "#"
				}
				for n, v := range dsp.Sine(length, freq, float64(tone*tone))[c.paper.from:c.paper.to] {
					if n += c.paper.from; n < at.from || n >= at.to || row[(n-at.from)*len(row)/(at.to-at.from)] != '#' {
						x[n] += v
					}
				}
			}
			v := paintingIn(t, x, decode.Part{End: length}).Views[0]
			if v.from > at.from || v.to < at.to || v.low > at.low || v.high < at.high || v.to-v.from > 2*(at.to-at.from) || v.high-v.low > 2*(at.high-at.low) || v.brightest-v.darkest < 15 {
				t.Errorf("painted %+v, and got %+v", at, v)
			}
		})
	}
}

func TestNoiseAndASteadyToneAreShownWhole(t *testing.T) {
	const length = 100_000
	x := dsp.Add(dsp.Filter(dsp.Real(testkit.Noise(length, 2)), dsp.Boxcar(3)), dsp.Sine(length, 0.2, 0))
	if views := paintingIn(t, x, decode.Part{End: length}).Views; len(views) != 1 || views[0].to-views[0].from != length || views[0].high-views[0].low != 0.5 {
		t.Errorf("got %+v", views)
	}
}
