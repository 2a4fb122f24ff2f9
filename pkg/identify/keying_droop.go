package identify

import (
	"math"

	"github.com/iqbook/iqbook/pkg/dsp"
)

// withoutDroop undoes a coupling capacitor, through which a steady level loses that share of itself in each sample.
func withoutDroop(level []float64, droop float64) []float64 {
	const leak = 1.0 / 32 // of the droop, which is left so that noise does not add up for ever
	if droop == 0 {
		return level
	}
	restored, mean, lost := make([]float64, len(level)), dsp.Mean(level), 0.0
	for i, v := range level {
		restored[i] = v + lost
		lost += droop * (v - mean - leak*lost)
	}
	return restored
}

// droop measures how fast the runs of a Level sag towards its mean, or returns 0 if they hardly do.
func (c *slicing) droop() float64 {
	const (
		longEnough = 1.5  // short runs, to sag beyond what the edges do
		least      = 0.01 // over a short run; less closes no eye
	)
	means := map[int]float64{}
	var fallen, held float64
	for _, r := range c.timed {
		level := c.level[c.Spans[r.span].Start:c.Spans[r.span].End]
		from, to := c.middle(r, float64(c.Step), len(level))
		half := (to - from) / 2
		if r.length < longEnough*c.short || half == 0 {
			continue
		}
		if _, known := means[r.span]; !known {
			means[r.span] = dsp.Mean(level)
		}
		early, late := dsp.Mean(level[from:from+half])-means[r.span], dsp.Mean(level[from+half:to])-means[r.span]
		middle := (early + late) / 2
		fallen, held = fallen+(early-late)*middle*float64(half), held+math.Pow(middle*float64(half), 2)
	}
	if droop := fallen / held; droop*c.short*float64(c.Step) > least && droop < 1 {
		return droop
	}
	return 0
}
