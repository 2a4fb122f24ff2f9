package samples

import (
	"bytes"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
)

// factsInTheProse checks what the lesson says of its capture.
func factsInTheProse(t *testing.T, wave []float64) {
	t.Helper()
	sent := send(contestMessage, 40)
	middle, half := stat.LinearRegression(sent, wave, nil, false)
	noise := dsp.Subtract(lift(wave, -middle), dsp.Scale(sent, half))
	testkit.Near(t, "the levels", []float64{middle - half, middle + half}, []float64{-0.53, 0.43}, 0.01)
	testkit.Near(t, "the noise below the signal, and its kurtosis",
		[]float64{dsp.DB(half * half / dsp.Power(noise)), stat.ExKurtosis(noise, nil)}, []float64{11, 1.4}, 0.3)
	whole := func(threshold float64) int {
		return bytes.Count(bits.Pack(bits.FromNRZ(lift(wave, -threshold)), bits.HighFirst), []byte(contestMessage))
	}
	if mean, zero, best := whole(dsp.Mean(wave)), whole(0), whole(middle); mean >= zero || zero >= best || math.Abs(float64(zero)-20) > 2 || best > 30 {
		t.Errorf("whole copies: %d at the mean, %d at zero and %d at the middle", mean, zero, best)
	}
}

func TestTheProseIsTrueOfOurCapture(t *testing.T) {
	factsInTheProse(t, contestWave(contestMessage, lesson.OurSignal(Lesson()).Seed))
}

func TestTheProseIsTrueOfTheOriginal(t *testing.T) {
	factsInTheProse(t, lessontest.OriginalWave(t, "red40/red40-maxxing.wav"))
}
