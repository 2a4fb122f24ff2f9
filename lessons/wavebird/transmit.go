package wavebird

import (
	"context"
	"io"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/iqbook/iqbook/internal/base/textpacket"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/pkg/capture"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol/wavebird"
)

// heldButtons are the nine frames that Sam Edwards recorded from a controller.
var heldButtons = []string{
	"faaaaaaa12340002a64631175330f65e78a681a3233c23c110", // Start
	"faaaaaaa1234ccc2c2ecffeb30c2c07f6a969380211ffe0110", // A
	"faaaaaaa12344cca6242384652a0f65c689593902119fa8110", // B
	"faaaaaaa1234c44aca6c7fe330c2d16f7b979390211854b110", // A and B
	"faaaaaaa1234cc4a4260b2fef192c56e7b979390211f7ac110", // A and X
	"faaaaaaa12344cc2ea4aa8c74ab1e74d799482913111680110", // B and Y
	"faaaaaaa12344cca6242295643a1f70839d08691711a477110", // B and Z
	"faaaaaaa1234cc40c808553bff94c01b68b593902114345110", // A, X and Y
	"faaaaaaa123444426ac6ec4b02f1e20928d197906116382110", // Z
}

const (
	startCopies  = 10
	buttonCopies = 4
	textRounds   = 3

	slotSamples    = 4e-3 * sampleRate   // from one burst to the next
	carrierSamples = 100e-6 * sampleRate // before the first bit

	amplitude = 0.25 // of full scale
	snr       = 25   // decibels
	clockPPM  = 20
	dcOffset  = 0.03 - 0.02i
)

func transmit(ctx context.Context, w io.WriteSeeker, message string, seed uint64, progress lesson.Progress) error {
	random := rand.New(rand.NewPCG(seed, 0))
	frames, jammed, err := schedule(message, random)
	if err != nil {
		return err
	}
	var bursts [][]complex128
	for _, frame := range frames {
		bursts = append(bursts, burst(frame))
	}
	for _, i := range jammed {
		jam(bursts[i][carrierSamples:], random)
	}
	return record(ctx, w, bursts, slotSamples, random, progress)
}

// record writes what a receiver hears of one burst every so many samples.
func record(ctx context.Context, w io.Writer, bursts [][]complex128, every int, random *rand.Rand, progress lesson.Progress) error {
	mistuning, lead := 20e3+8e3*random.Float64(), 3000+random.IntN(2000)
	clock, offset := channel.NewClock(clockPPM), channel.NewOffset(mistuning/sampleRate, 0, 0)
	noise := channel.NewNoise[complex128](amplitude*amplitude/dsp.FromDB(snr), random.Uint64())
	for i, b := range bursts {
		if err := ctx.Err(); err != nil {
			return err
		}
		slot := make([]complex128, every)
		cmplxs.ScaleTo(slot[lead:][:len(b)], cmplx.Rect(amplitude, 2*math.Pi*random.Float64()), b)
		slot = noise.Process(slot, offset.Process(slot, clock.Process(slot, slot)))
		cmplxs.AddConst(dcOffset, slot)
		if err := capture.WriteIQ(w, slot, "cs8"); err != nil {
			return err
		}
		progress(float64(i+1) / float64(len(bursts)))
	}
	return nil
}

// schedule returns the frames to send, and the indices of those that another
// transmitter spoils: one of Start, one of another button, and one of the text.
func schedule(message string, random *rand.Rand) (frames []string, jammed []int, err error) {
	text, err := textpacket.Frames(message)
	if err != nil {
		return nil, nil, err
	}
	frames = slices.Repeat(heldButtons[:1], startCopies)
	for _, frame := range heldButtons[1:] {
		frames = append(frames, slices.Repeat([]string{frame}, buttonCopies)...)
	}
	jammed = []int{3 + random.IntN(startCopies-3), startCopies + random.IntN(len(frames)-startCopies), len(frames) + random.IntN(len(text))}
	return append(frames, slices.Repeat(text, textRounds)...), jammed, nil
}

func burst(frame string) []complex128 {
	return afterCarrier(wavebird.Modulate(bitsOf(frame), sampleRate))
}

func afterCarrier(wave []complex128) []complex128 {
	return append(slices.Repeat([]complex128{1}, carrierSamples), wave...)
}

// jam adds a louder tone to eight bits of a frame, where a text packet has its text.
func jam(frame []complex128, random *rand.Rand) {
	const length, freq = 8 * sampleRate / wavebird.BitRate, 700e3 / sampleRate
	first := int(float64(80+random.IntN(60)) * sampleRate / wavebird.BitRate)
	tone := dsp.Mix(nil, slices.Repeat([]complex128{2.2}, int(math.Round(length))), freq)
	cmplxs.Add(frame[first:][:len(tone)], tone)
}
