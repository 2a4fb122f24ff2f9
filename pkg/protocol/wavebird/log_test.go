package wavebird

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding/unicode"

	"github.com/iqbook/iqbook/pkg/bits"
)

// scanned words each line as its number and its hex or its error.
func scanned(r io.Reader) (lines []string, err error) {
	err = ScanLog(r, func(line Line) {
		if line.Err != nil {
			lines = append(lines, fmt.Sprint(line.Number, " ", line.Err))
		} else {
			lines = append(lines, fmt.Sprint(line.Number, " ", bits.Hex(line.Bits)))
		}
	})
	return lines, err
}

func gzipped(t testing.TB, text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := io.WriteString(w, text); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	return packed.String()
}

const plain = "11111010\n00010010\n"

// bzipped is plain, as Python's bz2 packs it.
const bzipped = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\xf7\xc9\x8b\x0a\x00\x00\x08\xc8\x00\x20\x10\x60\x00\x20\x00\x30\xcd\x34\x12\x9e\x9a\x94\x24\xe9\x33\xc9\x78\xbb\x92\x29\xc2\x84\x87\xbe\x4c\x58\x50"

func TestALogIsReadHoweverItWasSaved(t *testing.T) {
	utf16 := func(order unicode.Endianness) string {
		text, err := unicode.UTF16(order, unicode.UseBOM).NewEncoder().String("11111010\r\n00010010\r\n")
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	for _, log := range []string{
		plain, "11111010\r\n00010010\r\n", "11111010\r00010010\r", "11111010\n00010010", "\ufeff11111010\n\ufeff00010010\n\x1a",
		" 1111 1010\t\n0001\u00a00010 \n\n \n", "[1, 1, 1, 1, 1, 0, 1, 0],\n\"00010010\";\n", "0b11111010\n0b00010010",
		"fa\n12\n", "0xFA\n0x1 0x2", "packet 1: fa\npacket 2: 12\n",
		utf16(unicode.LittleEndian), utf16(unicode.BigEndian), bzipped, gzipped(t, plain), gzipped(t, plain[:5]) + gzipped(t, plain[5:]),
	} {
		for _, r := range []io.Reader{strings.NewReader(log), iotest.OneByteReader(strings.NewReader(log))} {
			if got, err := scanned(r); err != nil || !slices.Equal(got, []string{"1 fa", "2 12"}) {
				t.Errorf("%q gave %q, %v", log, got, err)
			}
		}
	}
}

func TestLinesThatAreNoPacketsAreReportedByNumber(t *testing.T) {
	got, err := scanned(strings.NewReader("\nfa\npacket 1: 12\r\n\r\nMode: fa (56 times)\n,,\npacket 2:\npacket 1: 0bd5\n"))
	const neither = " it is neither 0s and 1s nor hex: it starts "
	want := []string{"2 it is the summary that solve prints above its packets", "3 12",
		"5" + neither + `"Mode: fa (56 times)"`, "6" + neither + `",,"`, "7" + neither + `""`, "8 0bd5"}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestWhatIsNoLogIsRefused(t *testing.T) {
	for cause, log := range map[string]string{
		"is not a log":          "RIFF\x00\x00\x00\x00WAVE",
		"compressed by gzip":    gzipped(t, gzipped(t, plain)),
		"gzip data is damaged":  gzipped(t, plain)[:25],
		"cut short":             "\x1f\x8b\x08",
		"bzip2 data is damaged": bzipped[:30],
		"line 3 is over":        plain + strings.Repeat("1", 2<<20),
		"a million lines":       gzipped(t, strings.Repeat("\n", 1_000_001)),
	} {
		if _, err := scanned(strings.NewReader(log)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	if _, err := ReadLog(filepath.Join(t.TempDir(), "gone.log")); err == nil || !strings.Contains(err.Error(), "gone.log") {
		t.Errorf("got %v", err)
	}
}

func TestUnpackingIsBounded(t *testing.T) {
	text, err := textOf(strings.NewReader(strings.Repeat(gzipped(t, strings.Repeat(" ", 1<<20)), 300)))
	if err != nil {
		t.Fatal(err)
	}
	if n, err := io.Copy(io.Discard, text); n > 256<<20 || err == nil || !strings.Contains(err.Error(), "over 256 MiB") {
		t.Errorf("got %d bytes, %v", n, err)
	}
}

func FuzzScanLog(f *testing.F) {
	for _, log := range []string{plain, bzipped, gzipped(f, plain), "fa\rpacket 1: 0x12\r\n", "\xff\xfe1\x00"} {
		f.Add(log)
	}
	f.Fuzz(func(t *testing.T, log string) {
		last := 0
		_ = ScanLog(strings.NewReader(log), func(line Line) {
			if line.Number <= last || (line.Err == nil) == (len(line.Bits) == 0) || line.Err == nil && slices.Max(line.Bits) > 1 {
				t.Errorf("after line %d came %+v", last, line)
			}
			last = line.Number
		})
	})
}
