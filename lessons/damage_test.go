package lessons

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/base/vec"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/pkg/capture"
)

var moreDamage = flag.Int("damage", 0, "harm each receiver's capture in this many more ways, drawn at random")

// harm spoils a copy of a capture's numbers.
type harm struct {
	name string
	do   func(r recorded) []float64
	// survives says that one sample is hit, so the payload must still be right.
	survives bool
	// mayHide says that it may happen to take out whole characters, which leaves no trace in a message that has no check.
	mayHide bool
}

// recorded is a capture in memory.
type recorded struct {
	numbers []float64
	width   int // numbers to a sample
	rate    float64
}

// at returns where in the numbers the sample lies that is this share of the way through.
func (r recorded) at(share float64) int { return int(share*float64(len(r.numbers)/r.width)) * r.width }

func kept(from, to float64) harm {
	return harm{name: fmt.Sprintf("only %.3f to %.3f", from, to), do: func(r recorded) []float64 { return r.numbers[r.at(from):r.at(to)] }}
}

func lost(from, to float64) harm {
	return harm{name: fmt.Sprintf("%.3f to %.3f lost", from, to), do: func(r recorded) []float64 { return slices.Delete(r.numbers, r.at(from), r.at(to)) }}
}

func silenced(from, to float64) harm {
	return harm{name: fmt.Sprintf("%.3f to %.3f silent", from, to), do: func(r recorded) []float64 {
		clear(r.numbers[r.at(from):r.at(to)])
		return r.numbers
	}}
}

func spiked(at, value float64) harm {
	return harm{name: fmt.Sprintf("%g at %.3f", value, at), survives: true, do: func(r recorded) []float64 {
		r.numbers[r.at(at)] = value
		return r.numbers
	}}
}

// harms returns the usual ones, and any more that the flag asks for.
func harms(name string, r recorded) []harm {
	all := []harm{kept(0, 0.5), lost(0.31, 0.347), spiked(0.4, 1e30)}
	if !slices.Contains(slowestReceivers, name) || *moreDamage > 0 {
		all = append(all, kept(0.5, 1), kept(0.013, 0.983), silenced(0.31, 0.347))
	}
	if !slices.Contains(slowReceivers, name) || *moreDamage > 0 {
		all = append(all, kept(0.013, 1), kept(0, 0.983), spiked(0.27, math.NaN()), spiked(0.61, math.Inf(-1)), spiked(0.13, -1e300))
	}
	switch name {
	case "start": // on the edge of a letter
		all = append(all, spiked(0.589, 1e9), spiked(0.586, 1e9))
	case "noise": // whole bytes, of two samples each, so that the later copies outvote the first
		all = append(all, harm{name: "five bytes lost", do: func(r recorded) []float64 { return slices.Delete(r.numbers, r.at(0.52), r.at(0.52)+10*r.width) }})
	case "gps": // the code's phase is then that of the later copies, and the training is garbled
		all = append(all, lost(0.3279, 0.3801))
	case "filters": // a fifth of a second
		second := r.rate / float64(len(r.numbers))
		all = append(all, lost(second, 1.2*second), silenced(second, 1.2*second), lost(2*second, 2.2*second), silenced(2*second, 2.2*second))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for i := range *moreDamage {
		from := 0.9 * random.Float64()
		to := from + 0.1*random.Float64()
		all = append(all, []harm{kept(0, to), kept(from, 1), kept(from/2, 1-to/3), lost(from, to), silenced(from, to), spiked(from, 1e9)}[i%6])
		all[len(all)-1].mayHide = true
	}
	return all
}

var (
	// Without the flag, the slower receivers get fewer harms.
	slowestReceivers = []string{"mystery", "lora", "echoes"}
	slowReceivers    = append([]string{"fm", "sensor", "satellite", "wavebird", "gps"}, slowestReceivers...)
	// Beside a strong neighbour, even a blanked sample is a click that is louder than the beeps.
	faint = []string{"filters", "radio"}
	// unchecked are the lessons whose own message nothing confirms.
	unchecked = []string{"start", "modulator", "codes", "sensor", "filters", "radio"}
)

// mostBytes of a capture are kept: three seconds of the pass.
var mostBytes = map[string]int64{"doppler": 3 * 48000 * 8}

var errEnough = errors.New("enough")

// head is a file that takes only so many bytes.
type head struct {
	*os.File
	room int64
}

func (h *head) Write(p []byte) (int, error) {
	n, err := h.File.Write(p[:min(int64(len(p)), h.room)])
	if h.room -= int64(n); err == nil && n < len(p) {
		err = errEnough
	}
	return n, err
}

func record(t *testing.T, l lesson.Lesson) recorded {
	path := filepath.Join(t.TempDir(), l.Captures[0].File)
	c := l.Captures[0]
	if room := mostBytes[l.Name]; room > 0 {
		c.Transmit = func(ctx context.Context, w io.WriteSeeker, message string, seed uint64, progress lesson.Progress) error {
			if err := l.Captures[0].Transmit(ctx, &head{w.(*os.File), room}, message, seed, progress); !errors.Is(err, errEnough) {
				return err
			}
			return nil
		}
	}
	lessontest.Transmit(t, c, path, l.Message, 1)
	if l.SolveLog != nil {
		log, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		r := recorded{width: 1}
		for _, b := range log {
			r.numbers = append(r.numbers, float64(b))
		}
		return r
	}
	f, err := capture.OpenContext(t.Context(), path, capture.Options{}, l.Assumed, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = f.Close() }()
	if wave, err := f.Real(0, f.Samples); err == nil {
		return recorded{wave, 1, f.Rate}
	}
	x, err := f.IQ(0, f.Samples)
	if err != nil {
		t.Fatal(err)
	}
	return recorded{vec.Floats(x), 2, f.Rate}
}

// receive gives a lesson's receiver these numbers in place of r's.
func (r recorded) receive(t *testing.T, l lesson.Lesson, numbers []float64) (lesson.Solution, error) {
	var data []byte
	if l.SolveLog != nil && r.rate == 0 {
		for _, v := range numbers {
			if !(v >= 1 && v <= math.MaxUint8) {
				v = '?'
			}
			data = append(data, byte(v))
		}
		return l.ReceiveLog(t.Context(), bytes.NewReader(data))
	}
	data = make([]byte, 0, 8*len(numbers))
	for _, v := range numbers {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(v))
	}
	path := filepath.Join(t.TempDir(), "harmed")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	defer func() { _ = os.Remove(path) }()
	f, err := capture.OpenContext(t.Context(), path, capture.Options{Format: []string{"rf64_le", "cf64_le"}[r.width-1], Rate: r.rate}, capture.Options{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = f.Close() }()
	return l.Receive(t.Context(), f, func(float64) {})
}

// isRight reports whether got is what was sent. Where that is many packets, any of them may be the message.
func isRight(got, sent lesson.Solution) bool {
	if bytes.Equal(got.Payload, sent.Payload) {
		return true
	}
	invented := func(packet string) bool { return !slices.Contains(sent.Packets, packet) }
	return len(got.Packets) > 0 && !got.Pieced && !slices.ContainsFunc(got.Packets, invented) &&
		strings.Count(string(got.Payload), "flag{") <= strings.Count(string(got.Payload), "}")
}

// isAbridged reports whether got is sent with one stretch left out, and nothing else changed.
func isAbridged(got, sent []byte) bool {
	same := 0
	for same < min(len(got), len(sent)) && got[same] == sent[same] {
		same++
	}
	return bytes.HasSuffix(sent[same:], got[same:]) || bytes.Contains(sent, got)
}

func TestNoDamagedMessagePassesForWhole(t *testing.T) {
	t.Parallel()
	for _, l := range All() {
		t.Run(l.Name, func(t *testing.T) {
			t.Parallel()
			r := record(t, l)
			sent, err := r.receive(t, l, r.numbers)
			want := lesson.Whole
			if slices.Contains(unchecked, l.Name) {
				want = lesson.Unconfirmed
			}
			if err != nil || sent.Integrity != want || (sent.Copies > 0) != (want == lesson.Whole) || !l.Pictured && !bytes.Contains(sent.Payload, []byte(l.Message)) {
				t.Fatalf("unharmed, it gave %.80q × %d, %s: %q, %v", sent.Payload, sent.Copies, sent.Integrity, sent.Damage, err)
			}
			for _, h := range harms(l.Name, r) {
				got, err := r.receive(t, l, h.do(recorded{slices.Clone(r.numbers), r.width, r.rate}))
				said := fmt.Sprintf("%s: %.60q × %d, %s: %q, %v", h.name, got.Message, got.Copies, got.Integrity, got.Damage, err)
				if testing.Verbose() {
					t.Log(said)
				}
				switch {
				case h.survives && !slices.Contains(faint, l.Name) && !bytes.Equal(got.Payload, sent.Payload):
					t.Errorf("one sample spoilt it: %s", said)
				case err != nil:
				case got.Integrity != lesson.Whole && got.Copies > 0, (got.Integrity == lesson.Damaged) != (len(got.Damage) > 0):
					t.Errorf("it contradicts itself: %s", said)
				case got.Integrity == lesson.Damaged || isRight(got, sent):
				// Where each character comes alone, those that remain show no trace of others.
				case got.Integrity == lesson.Unconfirmed && (h.mayHide || got.Pieced && isAbridged(got.Payload, sent.Payload)):
				default:
					t.Errorf("a wrong message passed: %s", said)
				}
			}
		})
	}
}

func TestNoReceiverPanicsOnVastOrTinyValues(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(3, 4))
	draws := map[string]func(n int) float64{
		"random bytes": func(int) float64 { return math.Float64frombits(random.Uint64()) },
		"vast":         func(int) float64 { return 1e300 * random.NormFloat64() },
		"tiny":         func(int) float64 { return 1e-310 * random.NormFloat64() },
		"both by turns": func(n int) float64 {
			return []float64{1e-200, 1, 1e-90, 1e200}[n/2000%4] * random.NormFloat64()
		},
	}
	for name, draw := range draws {
		numbers := make([]float64, 8000)
		for n := range numbers {
			numbers[n] = draw(n)
		}
		for _, l := range All() {
			for width := 1; width <= 2; width++ {
				if got, err := (recorded{width: width, rate: l.Assumed.Rate}).receive(t, l, numbers); err == nil && got.Integrity != lesson.Damaged {
					t.Errorf("%s read %.40q in %s values", l.Name, got.Message, name)
				}
			}
		}
	}
}
