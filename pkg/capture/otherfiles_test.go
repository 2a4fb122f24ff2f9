package capture_test

import (
	"slices"
	"strings"
	"testing"
)

func TestOtherFilesAreNamedWithTheWayOut(t *testing.T) {
	page := "OggS\x00\x02" + strings.Repeat("\x00", 20) + "\x01\x13"
	for _, c := range []struct{ name, head, want string }{
		{"a.h5", "\x89HDF\r\n\x1a\n", "HDF5 file; list its arrays with `h5ls"},
		{"a.mat", "MATLAB 7.3 MAT-file" + strings.Repeat(" ", 105) + "\x00\x02IM", "'-v7'"},
		{"a.m4a", "\x00\x00\x00\x20ftypM4A ", "M4A (AAC) audio; convert it with `ffmpeg -i IN.m4a"},
		{"a.aac", "\xff\xf1\x50\x80", "is AAC"},
		{"a", "ID3\x03\x00\x00\x00\x00\x00\x01\x00\xff\xf1\x50\x80", "is AAC"},
		{"a.mp3", "\xff\xfd\x90\x04", "MP2"},
		{"a.mp3", "ID3\x03\x00\x00\x00\x10\x00\x00", "cut short"},
		{"a.ogg", page + "OpusHead", "Opus audio; convert it with `ffmpeg"},
		{"a.aif", "FORM\x00\x00\x10\x00AIFF", "`sox IN.aiff OUT.wav`"},
		{"a.wma", "\x30\x26\xb2\x75\x8e\x66\xcf\x11", "WMA"},
		{"a.gif", "GIF89a", "GIF picture"},
		{"a.bmp", "BM\x36\x10\x00\x00\x00\x00\x00\x00\x36\x00\x00\x00\x28\x00\x00\x00", "BMP picture"},
		{"a.au", ".snd\x00\x00\x00\x18\x00\x00\x00\x04\x00\x00\x00\x17\x00\x00\x1f\x40\x00\x00\x00\x01", "`sox IN.au"},
	} {
		refused(t, save(t, c.name, append([]byte(c.head), make([]byte, 100)...)), c.want)
	}
}

// decAU is little-endian, and does not state its length.
var decAU = slices.Concat([]byte("dns."), pack(uint32(28), ^uint32(0), uint32(3), uint32(8000), uint32(1)), []byte("note"), three16)

func TestSunAudioInEitherByteOrder(t *testing.T) {
	sun := []byte(".snd\x00\x00\x00\x18\x00\x00\x00\x06\x00\x00\x00\x03\x00\x00\x1f\x40\x00\x00\x00\x01\x80\x00\x40\x00\xe0\x00tail")
	for _, data := range [][]byte{sun, decAU, gzipped(sun), gzipped(decAU)} {
		if values, r := mustStream(t, save(t, "a", data), options{}); !slices.Equal(values, three) || r.Rate != 8000 {
			t.Errorf("got %v of\n%v", values, r)
		}
	}
}

func FuzzAU(f *testing.F) { fuzz(f, save(f, "a.au", nil), 0, decAU) }
