package sound_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/base/soundfile"
	"github.com/iqbook/iqbook/pkg/capture"
)

const length = 12_000

// signal is a chirp in bursts, which call for short blocks. Its two channels are I and Q.
func signal(channels int) (x []float64) {
	for i := range length {
		t := float64(i)
		for k := range channels {
			x = append(x, (0.2+0.2*float64(i/2500%2))*math.Cos(0.1*t+2e-5*t*t-float64(k)*math.Pi/2))
		}
	}
	return x
}

func save(t testing.TB, name string, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func load(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func run(t testing.TB, input []byte, command string, more ...string) []byte {
	t.Helper()
	words := append(strings.Fields(command), more...)
	if _, err := exec.LookPath(words[0]); err != nil {
		t.Skipf("%s is not installed", words[0])
	}
	cmd := exec.CommandContext(t.Context(), words[0], words[1:]...)
	var complaint strings.Builder
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &complaint
	output, err := cmd.Output()
	if strings.Contains(complaint.String(), "no handler") {
		t.Skip(&complaint)
	} else if err != nil {
		t.Fatalf("%v: %v: %s", words, err, &complaint)
	}
	return output
}

// encoded is the signal as sox saves it, given its options and an extension, or as lame does.
func encoded(t testing.TB, rate, channels int, how string) []byte {
	t.Helper()
	if strings.HasPrefix(how, "lame") {
		path := save(t, "a.mp3", nil)
		run(t, encoded(t, rate, channels, "-b 16 wav"), fmt.Sprint(how, " --resample ", float64(rate)/1000), "-", path)
		return load(t, path)
	}
	cut := strings.LastIndex(how, " ") + 1
	path := save(t, "a."+how[cut:], nil)
	raw, _ := binary.Append(nil, binary.LittleEndian, signal(channels))
	run(t, raw, fmt.Sprintf("sox -R -D -t f64 -L -r %d -c %d - %s", rate, channels, how[:cut]), path)
	return load(t, path)
}

// read gives no name to go by.
func read(t testing.TB, data []byte) ([]float64, capture.Report, error) {
	s, err := capture.OpenStream(t.Context(), save(t, "a", data), capture.Options{}, nil)
	if err != nil {
		return nil, capture.Report{}, err
	}
	defer func() { _ = s.Close() }()
	var all []float64
	for block := make([]float64, 4096); ; {
		n, err := s.Read(block)
		if all = append(all, block[:n]...); errors.Is(err, io.EOF) {
			return all, s.Report(), nil
		} else if err != nil {
			return nil, capture.Report{}, err
		}
	}
}

// agreement is the ratio of want to the error, in decibels.
func agreement(got, want []float64) float64 {
	power, loss := 0.0, 0.0
	for i, v := range want[:min(len(got), len(want))] {
		power, loss = power+v*v, loss+(got[i]-v)*(got[i]-v)
	}
	return 10 * math.Log10(power/loss)
}

func TestOneSignalReadsBackInEveryForm(t *testing.T) {
	type form struct {
		how            string
		rate, channels int
		decibels       float64 // for this signal, 6 for each bit less 9
	}
	forms := []form{
		{"-b 8 flac", 8000, 1, 38}, {"-b 16 flac", 24000, 1, 86}, {"-b 24 flac", 250_000, 2, 134},
		{"-e mu-law au", 8000, 1, 33}, {"-e a-law au", 8000, 2, 33}, {"-b 8 -e signed au", 8000, 1, 38}, {"-b 16 au", 48000, 2, 86},
		{"-b 24 au", 48000, 1, 134}, {"-b 32 -e signed au", 48000, 1, 170}, {"-b 32 -e float au", 48000, 2, 134}, {"-b 64 -e float au", 48000, 1, 170},
		{"ogg", 8000, 1, 20}, {"-C 10 ogg", 44100, 2, 35}, {"-C -1 ogg", 22050, 1, 15},
		{"lame -V2 -p --tt title --add-id3v2", 44100, 2, 25}, {"lame -b 160", 22050, 2, 25}, {"lame -b 320", 32000, 1, 25}, {"lame -V2", 11025, 2, 25},
	}
	for i, rate := range []int{11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000} {
		forms = append(forms, form{"-C 64 mp3", rate, 1 + i%2, 18})
	}
	for _, f := range forms {
		t.Run(fmt.Sprint(f.how, " at ", f.rate), func(t *testing.T) {
			got, r, err := read(t, encoded(t, f.rate, f.channels, f.how))
			if err != nil {
				t.Fatal(err)
			}
			_, wav, _ := read(t, encoded(t, f.rate, f.channels, "-b 16 wav"))
			padded := strings.HasSuffix(f.how, "mp3") && r.Samples > length && r.Samples < length+2*1152
			if r.Rate != float64(f.rate) || r.Channels != wav.Channels || r.Complex != (f.channels == 2) || r.Samples != length && !padded || len(r.Warnings) > 0 {
				t.Errorf("got\n%v", r)
			}
			if db := agreement(got, signal(f.channels)); !(db >= f.decibels) {
				t.Errorf("the error is only %.1f dB down, not %g", db, f.decibels)
			}
		})
	}
}

// Sox decodes by libvorbis and libmad, to 16 bits or more.
func TestLossyFormsDecodeAsSoxDecodesThem(t *testing.T) {
	for _, c := range []struct {
		how                   string
		rate, channels, delay int
	}{{"-C 0 ogg", 44100, 2, 0}, {"ogg", 16000, 3, 0}, {"-C 32 mp3", 11025, 1, 1105}, {"-C 96 mp3", 22050, 2, 1105}, {"mp3", 44100, 2, 1105}} {
		data := encoded(t, c.rate, c.channels, c.how)
		raw := run(t, data, "sox -t "+c.how[len(c.how)-3:]+" - -t f64 -L -")
		want := make([]float64, len(raw)/8)
		_, _ = binary.Decode(raw, binary.LittleEndian, want)
		got, _, err := read(t, data)
		if db := agreement(got, want[c.delay*c.channels:]); err != nil || !(db > 70) {
			t.Errorf("%+v: they differ at %.1f dB; %v", c, db, err)
		}
	}
}

func says(r capture.Report, err error, phrase string) bool {
	return strings.Contains(fmt.Sprint(r.Warnings, err), phrase)
}

func TestTagsCutsJoinsAndDamage(t *testing.T) {
	tag := slices.Concat([]byte("ID3\x04\x00\x00\x00\x08\x00\x00"), bytes.Repeat([]byte{0xFF, 0xFB, 0x94, 0}, 1<<15))
	for _, how := range []string{"-b 16 flac", "-C 10 ogg", "lame -b 64", "-C 64 mp3", "-b 16 au"} {
		t.Run(how, func(t *testing.T) {
			data := encoded(t, 22050, 1, how)
			whole, _, _ := read(t, data)
			got, r, err := read(t, data[:len(data)*7/8+1])
			if len(got) < length/2 || len(got) >= len(whole) || !slices.Equal(got, whole[:len(got)]) || !says(r, err, "truncated") {
				t.Errorf("cut: %d samples, %q, %v", len(got), r.Warnings, err)
			}
			if strings.HasSuffix(how, "au") {
				return
			}
			got, r, err = read(t, slices.Concat(tag, data, []byte("TAG"), make([]byte, 125)))
			if !slices.Equal(got, whole) || len(r.Warnings) > 0 {
				t.Errorf("tagged: %d samples, %q, %v", len(got), r.Warnings, err)
			}
			if got, r, err = read(t, slices.Concat(data, data)); len(got) < 2*length && !says(r, err, "only the first") {
				t.Errorf("joined: %d samples, %q, %v", len(got), r.Warnings, err)
			}
			clear(data[len(data)*2/3:][:500])
			if _, r, err = read(t, data); !says(r, err, "damaged") {
				t.Errorf("damaged: %q, %v", r.Warnings, err)
			}
		})
	}
}

func TestWhatIsBeyondTheDecodersIsRefusedWithTheWayOut(t *testing.T) {
	if _, r, err := read(t, encoded(t, 8000, 1, "mp3")); !says(r, err, "(8000 samples a second); convert it with `sox IN.mp3") {
		t.Errorf("8 kS/s: %v", err)
	}
	hours := load(t, "testdata/tone.flac")
	hours[22] = 0xFF
	if _, r, err := read(t, hours); !says(r, err, "limit for a temporary copy") {
		t.Errorf("a claim of hours: %v", err)
	}
}

func TestWithoutThisPackageTheErrorNamesIt(t *testing.T) {
	open := soundfile.Decoders[soundfile.FLAC]
	defer func() { soundfile.Decoders[soundfile.FLAC] = open }()
	delete(soundfile.Decoders, soundfile.FLAC)
	if _, r, err := read(t, load(t, "testdata/tone.flac")); !says(r, err, `import _ "github.com/iqbook/iqbook/pkg/capture/sound"`) {
		t.Error(err)
	}
}

// The first sample of each is a header of MP3, and comes again wherever the next frame would start.
func TestSteadySamplesAreNotMP3(t *testing.T) {
	header := []byte{0xFF, 0xFB, 0x94, 0x00} // of 384 bytes
	noisy := make([]byte, 384*20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noisy)
	for frame := range slices.Chunk(noisy, 384) {
		copy(frame, append(header, 1))
	}
	for name, data := range map[string][]byte{"constant": bytes.Repeat(header, 2000), "pulses": bytes.Repeat(append(header, make([]byte, 380)...), 20), "noisy": noisy} {
		if r, err := capture.Read(save(t, "a.cs16", data)); err != nil || r.Samples != len(data)/4 {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func survives(t *testing.T, data []byte) {
	got, r, err := read(t, data)
	if err == nil && (len(got) == 0 || len(got)%r.Samples != 0) {
		t.Errorf("%d numbers for %d samples", len(got), r.Samples)
	}
}

func TestRandomDamageGivesSamplesOrAnError(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, name := range []string{"tone.flac", "tone.mp3"} {
		for range 100 {
			data := load(t, "testdata/"+name)
			for range 5 {
				data[random.IntN(len(data))] = byte(random.Uint32())
			}
			survives(t, data)
		}
	}
}

func FuzzSound(f *testing.F) {
	f.Add(load(f, "testdata/tone.flac"))
	f.Add(load(f, "testdata/tone.mp3"))
	f.Fuzz(survives)
}
