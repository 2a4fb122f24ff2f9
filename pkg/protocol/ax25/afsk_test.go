package ax25

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/channel"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/protocol"
)

// tnc is a transmitter of AFSK, and its path. Zero values are those of Bell 202 at 11,025 samples a second.
type tnc struct {
	rate, baud, mark, space float64
	ebN0                    float64 // decibels
	flags                   int
	jumps                   bool                      // it switches between two oscillators
	filter                  func([]float64) []float64 // after the noise
}

// share returns how many of so many frames arrive, as a share, and fails on any other frame.
func (c tnc) share(t *testing.T, count int) float64 {
	t.Helper()
	rate, baud, tones := cmp.Or(c.rate, 11025), cmp.Or(c.baud, 1200), [2]float64{cmp.Or(c.mark, 1200), cmp.Or(c.space, 2200)}
	random := rand.New(rand.NewPCG(1, 2))
	var audio []float64
	var sent [][]byte
	for i := range count {
		sent = append(sent, fmt.Appendf(slices.Clone(header), "frame %d says %x", i, testkit.Bits(20, uint64(i))))
		levels, phase := lineLevels(sent[i:], cmp.Or(c.flags, 20), 2, false, 0), 0.0
		audio = append(audio, make([]float64, int(rate*(0.1+0.1*random.Float64())))...)
		for n := range int(float64(len(levels)) * rate / baud) {
			step := 2 * math.Pi * tones[int(levels[int(float64(n)*baud/rate)]+1)/2] / rate
			if phase += step; c.jumps {
				phase = step * float64(n)
			}
			audio = append(audio, math.Sin(phase))
		}
	}
	audio = channel.NewNoise[float64](rate/baud/4/dsp.FromDB(c.ebN0), 1).Process(nil, append(audio, make([]float64, 100)...))
	if c.filter != nil {
		audio = c.filter(audio)
	}
	frames, err := AFSK{}.Frames(t.Context(), protocol.InMemory(dsp.Complex(audio)), rate)
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range frames {
		at := slices.IndexFunc(sent, func(data []byte) bool { return bytes.Equal(data, f.Data) })
		if at < 0 {
			t.Fatalf("%q was not sent, or came twice or out of order", f.Data)
		}
		sent = sent[at+1:]
	}
	return float64(len(frames)) / float64(count)
}

func TestAFSKOverHardLinks(t *testing.T) {
	emphasis := func(x []float64) []float64 { return dsp.Filter(x, []float64{1, -1}) }
	deEmphasis := func(x []float64) []float64 { return dsp.FilterIIR(x, dsp.Butterworth(1, 0.03)) }
	for name, c := range map[string]tnc{
		"8 kS/s":             {rate: 8000},
		"48 kS/s":            {rate: 48000},
		"two flags":          {flags: 2},
		"clock 2% fast":      {baud: 1224},
		"clock 2% slow":      {baud: 1176},
		"100 Hz high":        {mark: 1300, space: 2300},
		"150 Hz low":         {mark: 1050, space: 2050},
		"V.23's tones":       {mark: 1300, space: 2100},
		"two oscillators":    {jumps: true, ebN0: 15},
		"emphasis":           {filter: emphasis},
		"emphasis twice":     {filter: both(emphasis, emphasis)},
		"de-emphasis":        {filter: deEmphasis},
		"de-emphasis twice":  {filter: both(deEmphasis, deEmphasis)},
		"an offset":          {filter: func(x []float64) []float64 { return dsp.Add(x, slices.Repeat([]float64{10}, len(x))) }},
		"300 baud":           {baud: 300, mark: 1600, space: 1800},
		"300 baud, mistuned": {baud: 300, mark: 2110, space: 2310},
	} {
		c.ebN0 = cmp.Or(c.ebN0, 13)
		if share := c.share(t, 6); share < 1 {
			t.Errorf("%s: %.0f%% of frames arrived", name, 100*share)
		}
	}
}

// Telling two tones by loudness errs exp(-Eb/2N0)/2 of the time, which at 9 dB leaves one such frame in 200.
// The recording is also longer than one stretch.
func TestAFSKBeatsAnyDetectorOfSingleSymbols(t *testing.T) {
	if share := (tnc{ebN0: 9, rate: 8000}).share(t, 70); share < 0.6 {
		t.Errorf("%.0f%% of frames arrived", 100*share)
	}
}

func TestReadPrintsFramesAsAMonitorDoes(t *testing.T) {
	data := Frame{Destination: Address{"APRS", 0}, Source: Address{"N0CALL", 10}, Via: []Address{{"A", 1}, {"B", 0}, {"C", 2}}, Control: 3, Info: []byte("hi\r")}.Bytes()
	data[3*addressBytes-1] |= 0x80
	data[4*addressBytes-1] |= 0x80
	r := AFSK{}.Read([]protocol.Frame{{Data: data}, {}, {Data: data}, {Data: append(slices.Clone(header), 0x1b, 0xff)}})
	if len(r.Packets) != 3 || r.Packets[0].Says != "N0CALL-10>APRS,A-1,B*,C-2:hi<0x0d>" || r.Packets[2].Says != "N0CALL-1>CQ:<0x1b><0xff>" || r.Text != "hi" || !r.Checked {
		t.Errorf("got %+v", r)
	}
}
