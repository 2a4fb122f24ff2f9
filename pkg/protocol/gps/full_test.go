//go:build full

package gps_test

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRandomSkiesAtRandomRates(t *testing.T) {
	for seed := range uint64(12) {
		r := rand.New(rand.NewPCG(seed, 0))
		s := scene{rate: 2e6 + 6e6*r.Float64(), ms: float64(2 + r.IntN(5)), noiseless: seed%4 == 0}
		for _, prn := range slices.Sorted(slices.Values(r.Perm(32)[:r.IntN(9)])) {
			s.sources = append(s.sources, source{prn + 1, 1023 * r.Float64(), 20000*r.Float64() - 10000, 47 + 18*r.Float64()})
		}
		s.check(t, seed)
	}
}

func TestTwentyMillisecondsReachAWeakSatellite(t *testing.T) {
	for seed := range uint64(2) {
		scene{rate: 4e6, ms: 50, sources: []source{{5, 300.3, -2100, 37}, {6, 20, 900, 52}}}.check(t, seed)
	}
}

func TestAwkwardRecordings(t *testing.T) {
	for name, s := range map[string]scene{
		"one millisecond":   {rate: 4e6, ms: 1, sources: []source{{8, 400, 1500, 52}}},
		"one sample a chip": {rate: 1.024e6, ms: 8, sources: threeSources},
		"a silent start":    {rate: 4e6, ms: 10, sources: threeSources, spoil: func(x []complex128) []complex128 { clear(x[:24000]); return x }},
		"a burst of noise": {rate: 4e6, ms: 10, spoil: func(x []complex128) []complex128 {
			for n := range 2000 {
				x[9000+n] *= 30
			}
			return x
		}},
		"noise that repeats": {rate: 4e6, ms: 10, spoil: func(x []complex128) []complex128 { return slices.Repeat(x[:4000], 10) }},
	} {
		t.Run(name, func(t *testing.T) { s.check(t, 1) })
	}
}
