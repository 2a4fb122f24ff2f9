package meaning

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/testkit"
	"github.com/iqbook/iqbook/pkg/identify"
)

// sampleFiles are written by the standard library, but for the PDF.
func sampleFiles(t testing.TB) map[string][]byte {
	picture := image.NewGray(image.Rect(0, 0, 16, 16))
	for n := range picture.Pix {
		picture.Pix[n] = byte(n * n)
	}
	words := func(w io.Writer) error {
		_, err := io.WriteString(w, "This text is inside a file, and so is flag{not_the_whole_message}.")
		return err
	}
	files := map[string][]byte{"PDF": []byte("%PDF-1.4\n1 0 obj (Here is some text in it) endobj\n%%EOF\n")}
	for name, write := range map[string]func(io.Writer) error{
		"PNG":  func(w io.Writer) error { return png.Encode(w, picture) },
		"JPEG": func(w io.Writer) error { return jpeg.Encode(w, picture, nil) },
		"GIF":  func(w io.Writer) error { return gif.Encode(w, picture, nil) },
		"gzip": func(w io.Writer) error {
			z := gzip.NewWriter(w)
			return errors.Join(words(z), z.Close())
		},
		"ZIP": func(w io.Writer) error {
			z := zip.NewWriter(w)
			member, err := z.CreateHeader(&zip.FileHeader{Name: "flag.txt"})
			return errors.Join(err, words(member), z.Close())
		},
	} {
		var file bytes.Buffer
		if err := write(&file); err != nil {
			t.Fatal(err)
		}
		files[name] = file.Bytes()
	}
	return files
}

func TestFilesComeOutByteForByte(t *testing.T) {
	for name, file := range sampleFiles(t) {
		for _, c := range [][2]string{{"16-QAM", "8H"}, {"8-PSK", "8L"}, {"BPSK", "8N1"}} {
			s := newSender(c[0], uint64(len(file)))
			s.framing = c[1]
			r := read(t.Context(), s.signal(0.1, s.junk(77)+s.spell(string(file))+s.junk(200)), "")
			if r.File != name || !bytes.Equal(r.Payload, file) || r.Text != "" {
				t.Errorf("%s by %s: got %d bytes of %q, not %d", name, c, len(r.Payload), r.File, len(file))
			}
		}
	}
}

func TestAFileIsMendedByItsCopies(t *testing.T) {
	file, s := sampleFiles(t)["PNG"], newSender("QPSK", 1)
	if r := read(t.Context(), s.signal(0.45, strings.Repeat(s.spell(string(file)), 9)), ""); !bytes.Equal(r.Payload, file) || r.Copies != 9 {
		t.Errorf("got %d bytes × %d, not %d × 9", len(r.Payload), r.Copies, len(file))
	}
}

func TestADamagedFileIsCalledSo(t *testing.T) {
	file, s := sampleFiles(t)["PNG"], newSender("BPSK", 1)
	file[60] ^= 4
	r := read(t.Context(), s.signal(0, s.spell(string(file))+s.junk(99)), "")
	if !bytes.Equal(r.Payload, file) || !strings.Contains(r.Findings[len(r.Findings)-1].Evidence, "checksum fails") {
		t.Errorf("got %d bytes, and %v", len(r.Payload), r.Findings)
	}
}

func TestTheOriginalPicture(t *testing.T) {
	file, err := os.ReadFile(testkit.Original(t, "ofdm/flag.png"))
	if err != nil {
		t.Fatal(err)
	}
	s := newSender("16-QAM", 1)
	s.modulation = identify.OFDM
	for v := range s.table {
		s.table[v] = complex(float64(2*(v>>2)-3), float64(3-2*(v&3))) / 3.16227766
	}
	if r := read(t.Context(), s.signal(0, s.spell(string(file))), ""); !bytes.Equal(r.Payload, file) {
		t.Errorf("got %d bytes of %q, not %d", len(r.Payload), r.File, len(file))
	}
}

func FuzzMeasure(f *testing.F) {
	for _, file := range sampleFiles(f) {
		f.Add(file[3:])
	}
	f.Add(append([]byte{2, 1, 1}, make([]byte, 64)...))
	f.Fuzz(func(t *testing.T, rest []byte) {
		for _, k := range fileKinds {
			data := append([]byte(k.signature), rest...)
			if e := k.measure(data); e.length < 0 || e.length > len(data) {
				t.Errorf("%s: %d bytes of %d", k.name, e.length, len(data))
			}
		}
	})
}
