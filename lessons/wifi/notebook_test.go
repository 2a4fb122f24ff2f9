package wifi

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/pkg/channel"
)

func TestTheMethodUnderTestIsTheNotebooks(t *testing.T) {
	_, method, _ := strings.Cut(string(must(os.ReadFile("method_test.go"))), "word for word.")
	squeezed := func(code string) string { return strings.Join(strings.Fields(code), "") }
	for declaration := range strings.SplitSeq(method, "\n\n") {
		if !strings.Contains(squeezed(source), squeezed(declaration)) {
			t.Errorf("lesson.md lacks:\n%s", declaration)
		}
	}
}

// The noise that is added is the margin: more than the captures have of their own.
func TestTheNotebookReadsEveryFlagWithRoomToSpare(t *testing.T) {
	for seed := range uint64(60) {
		message := fmt.Sprintf("flag{%0*d}", int(seed%40+1), seed)
		f := transmitted(t, Lesson().Captures[0], message, seed)
		x, name := channel.AddNoise(must(f.IQ(0, f.Samples)), 22, seed), ""
		for i, found := range findFrames(x) {
			frame := frameOf(codedOf(aligned(x, found)))
			if frame == nil || i == 0 && len(frame) != 134 {
				t.Fatalf("seed %d: frame %d is %x", seed, i, frame)
			}
			if frame[0] == 0x50 {
				name += string(frame[38:][:frame[37]])
			}
		}
		if name != message {
			t.Errorf("seed %d: got %q", seed, name)
		}

		f = transmitted(t, *Lesson().YourTurn, message, seed)
		x = channel.AddNoise(must(f.IQ(0, f.Samples)), 28, seed)
		x = aligned(x, findFrames(x)[0])
		r, _ := headerOf(x)
		soft, count := codedOf(x)
		full := make([]float64, 2*count)
		for i := range full {
			if r.Sent[i%len(r.Sent)] == '1' {
				full[i], soft = soft[0], soft[1:]
			}
		}
		if frame := frameOf(full, count); !bytes.HasSuffix(frame, []byte(message)) {
			t.Errorf("seed %d: your turn gives %q", seed, frame)
		}
	}
}
