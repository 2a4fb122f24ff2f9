//go:build full

package wavebird

import "testing"

func TestAThousandPacketsAtEachLevel(t *testing.T) {
	const count = 1000
	for chips := range smooth + 1 {
		for _, level := range []struct {
			snr   float64
			least int
		}{{15, count}, {3, count}, {0, count}, {-3, 970}, {-5, 650}} {
			whole, reported := wholePackets(t, count, level.snr, chips)
			t.Logf("shaping %d at %g dB: %d whole, %d reported", chips, level.snr, whole, reported)
			if whole < level.least || reported > count {
				t.Errorf("want at least %d whole", level.least)
			}
		}
	}
}

func TestManyFreshCaptures(t *testing.T) { checkFreshCaptures(t, 200) }
