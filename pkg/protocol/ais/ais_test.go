package ais_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/internal/testing/testsignal"
	"github.com/iqbook/iqbook/pkg/analogue"
	"github.com/iqbook/iqbook/pkg/bits"
	"github.com/iqbook/iqbook/pkg/dsp"
	"github.com/iqbook/iqbook/pkg/modem"
	"github.com/iqbook/iqbook/pkg/protocol"
	"github.com/iqbook/iqbook/pkg/protocol/ais"
	"github.com/iqbook/iqbook/pkg/protocol/ax25"
)

// published are from the test data of gpsd and pyais, with the fields that those give.
var published = [][2]string{
	{"!AIVDM,1,1,,B,15M67FC000G?ufbE`FepT@3n00Sa,0*5C", "type 1, MMSI 366053209, at 37.80212, -122.34162, 0.0 knots, course 219.3°"},
	{"!AIVDM,1,1,,A,38Id705000rRVJhE7cl9n;160000,0*40", "type 3, MMSI 563808000, at 36.91000, -76.32753, 0.0 knots, course 252.0°"},
	{"!AIVDM,1,1,,A,403OviQuMGCqWrRO9>E6fE700@GO,0*4D", "type 4, MMSI 003669702, at 36.88377, -76.35236"},
	{"!AIVDM,2,1,1,A,55?MbV02;H;s<HtKR20EHE:0@T4@Dn2222222216L961O5Gf0NSQEp6ClRp8,0*1C\n!AIVDM,2,2,1,A,88888888880,2*25",
		"type 5, MMSI 351759000, name EVER DIADEM, call sign 3FOF8"},
	{"!AIVDM,1,1,,A,B52K>;h00Fc>jpUlNV@ikwpUoP06,0*4C", "type 18, MMSI 338087471, at 40.68454, -74.07213, 0.1 knots, course 79.6°"},
	{"!AIVDM,1,1,,B,C5N3SRgPEnJGEBT>NhWAwwo862PaLELTBJ:V00000000S0D:R220,0*0B",
		"type 19, MMSI 367059850, name CAPT.J.RIMES, at 29.54369, -88.81039, 8.7 knots, course 335.9°"},
	{"!AIVDM,1,1,,A,H42O55i18tMET00000000000000,2*6D", "type 24, MMSI 271041815, name PROGUY"},
	{"!AIVDM,1,1,,A,H42O55lti4hhhilD3nink000?050,0*40", "type 24, MMSI 271041815, call sign TC6163"},
}

func dataOf(sentences string) []byte {
	var unpacked []byte
	for line := range strings.Lines(sentences) {
		for _, letter := range []byte(strings.Split(line, ",")[5]) {
			if letter -= 48; letter > 40 {
				letter -= 8
			}
			unpacked = append(unpacked, bits.Unpack([]byte{letter}, bits.HighFirst)[2:]...)
		}
	}
	return bits.Pack(unpacked[:len(unpacked)/8*8], bits.HighFirst)
}

func TestPublishedSentences(t *testing.T) {
	for _, p := range published {
		f := protocol.Frame{Data: dataOf(p[0]), Carrier: -25e3}
		if strings.Contains(p[0], ",B,") {
			f.Carrier = 25e3
		}
		if m, err := ais.Parse(f.Data); err != nil || m.String() != p[1] {
			t.Errorf("got %v, %v; want %s", m, err, p[1])
		}
		if got := strings.Join(ais.Sentences(f, 11), "\n"); got != p[0] {
			t.Errorf("got %s, want %s", got, p[0])
		}
	}
}

func levelsOf(data []byte) []float64 {
	return bits.NRZI(slices.Concat(bytes.Repeat([]byte{0, 1}, 12), ax25.Flags(1), ax25.Encode(data), ax25.Flags(1), []byte{0, 0}))
}

// traffic is each published message in turn, mistuned, on the carriers by turns.
func traffic(rate, ebN0 float64, seed uint64, carriers ...float64) []complex128 {
	random := rand.New(rand.NewPCG(seed, 0))
	clock := 0.985 + 0.03*random.Float64()
	var x []complex128
	for i, p := range published {
		audio := testsignal.Detected(levelsOf(dataOf(p[0])), rate/9600*clock, 0.4)
		burst := dsp.Mix(nil, analogue.ModulateFM(audio, 2400, rate), (carriers[i%len(carriers)]+1000*(2*random.Float64()-1))/rate)
		x = slices.Concat(x, make([]complex128, int(rate*(0.002+0.05*random.Float64()))), burst)
	}
	x = append(x, make([]complex128, int(rate/100))...)
	return dsp.Add(x, dsp.Scale(testkit.Noise(len(x), seed), complex(math.Sqrt(rate/9600/dsp.FromDB(ebN0)), 0)))
}

func expectAll(t *testing.T, x []complex128, rate float64, carriers ...float64) {
	t.Helper()
	frames, err := ais.Frames(t.Context(), protocol.InMemory(x), rate)
	if err != nil || len(frames) != len(published) {
		t.Fatalf("at %g S/s, got %d frames, %v", rate, len(frames), err)
	}
	for i, f := range frames {
		if !bytes.Equal(f.Data, dataOf(published[i][0])) || math.Abs(f.Carrier-carriers[i%len(carriers)]) > 1500 {
			t.Errorf("at %g S/s, frame %d is %+v", rate, i, f)
		}
	}
}

func TestBothChannelsOfACapture(t *testing.T) {
	for seed, rate := range []float64{96e3, 250e3, 1.024e6} {
		expectAll(t, traffic(rate, 15, uint64(seed), -25e3, 25e3), rate, -25e3, 25e3)
	}
	expectAll(t, traffic(24e3, 15, 1, 0), 24e3, 0)
}

// Between bursts a detector gives noise that is far louder than they are.
func TestADetectorsAudio(t *testing.T) {
	for seed, rate := range []float64{22050, 48000} {
		expectAll(t, dsp.Complex(dsp.Scale(modem.Discriminate(traffic(rate, 18, uint64(seed), 0)), -100)), rate, 0)
	}
}

func FuzzRead(f *testing.F) {
	for _, p := range published {
		f.Add(dataOf(p[0]))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s := ais.Standard{}
		r := s.Read(s.Deframe(bits.FromNRZ(levelsOf(data))))
		if _, err := ais.Parse(data); (err == nil) != (len(r.Packets) == 1) || err == nil && !bytes.Equal(dataOf(r.Text), data) {
			t.Errorf("got %+v, though Parse gave %v", r, err)
		}
	})
}
