package capture_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// Each file holds i, or i and q, as numbers that every class can hold.
const scipyWriter = `
import numpy as np, os, sys
from scipy.io import savemat
os.chdir(sys.argv[1])
n = np.arange(5000)
i, q, t = n * 37 % 101 * 1., n * 11 % 17 * 1., n / 48e3 - 0.01
z = i + 1j * q
for name, v in dict(
    iq_complex=dict(x=z, Fs=48000, fc=433.92e6, note='hello', taps=np.ones(9)),
    iq_single=dict(t=t.astype('f4'), x=z.astype('c8')),
    iq_named=dict(rxQ=q, other=-i, rxI=i, rate=48e3),
    iq_ordered=dict(a=i, b=q, dt=1 / 48e3),
    iq_tall=dict(x=np.c_[i, q], fs=48e3),
    iq_wide=dict(x=np.array([t, i, q])),
    iq_mixed=dict(I=i.astype('i2'), Q=q.astype('f4'), fs=48e3),
    iq_struct=dict(rec=dict(about=dict(sample_rate=48e3, who='me'), data=z)),
    real_timed=dict(x=t, y=i),
    **{'real_' + c: dict(x=i.astype(c), fs=48e3) for c in 'i1 u1 i2 u2 i4 u4 i8 u8 f4'.split()},
    several=dict(tx=z, rx=z), uneven=dict(t=np.r_[t[:99], t[99:] + 1], x=z), unequal=dict(I=i, Q=q[1:]),
    cell=dict(c=np.array([i, 'a'], dtype=object)), cube=dict(x=np.ones((3, 4, 5))),
).items():
    savemat(name + '.5', v, appendmat=False)
    savemat(name + '.7', v, appendmat=False, do_compression=True, oned_as='column')
    if name[:2] == 'iq' and name != 'iq_struct':
        savemat(name + '.4', v, appendmat=False, format='4')
`

func TestMATFilesFromSciPy(t *testing.T) {
	const python = "/usr/bin/python3"
	if exec.CommandContext(t.Context(), python, "-c", "import scipy").Run() != nil {
		t.Skip("needs SciPy")
	}
	folder := t.TempDir()
	if out, err := exec.CommandContext(t.Context(), python, "-c", scipyWriter, folder).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	paths, _ := filepath.Glob(filepath.Join(folder, "*_*"))
	if len(paths) != 43 {
		t.Errorf("SciPy wrote %d files", len(paths))
	}
	for _, path := range paths {
		kind, class, _ := strings.Cut(strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), "_")
		full, zero := max(1, map[string]float64{"1": 1 << 7, "2": 1 << 15, "4": 1 << 31}[strings.TrimLeft(class, "iu")]), 0.0
		if class[0] == 'u' && full > 1 {
			zero = full
		}
		var want []float64
		for n := range 5000 {
			if want = append(want, (float64(n*37%101)-zero)/full); kind == "iq" {
				want = append(want, float64(n*11%17))
			}
		}
		got, r, err := stream(t, path, options{})
		if err != nil || !slices.Equal(got, want) || r.Rate != 48e3 || r.Complex != (kind == "iq") || class == "complex" && r.Center != 433.92e6 {
			t.Errorf("%s: got %v\n%v", filepath.Base(path), err, r)
		}
		if class == "complex" {
			warns(t, path, r, "not taps (9)")
		}
	}
	for name, phrase := range map[string]string{"several": "tx (5000), rx (5000)", "uneven": "t(100)", "unequal": "differ in length", "cell": "cells", "cube": "x (3×4×5)"} {
		refused(t, filepath.Join(folder, name+".7"), phrase)
	}
}

func bigEndian(values ...any) (packed []byte) {
	for _, v := range values {
		packed, _ = binary.Append(packed, binary.BigEndian, v)
	}
	return packed
}

func matHeader(version uint16) []byte {
	return bigEndian([]byte("MATLAB 5.0 MAT-file"+strings.Repeat(" ", 105)), version, []byte("MI"))
}

// matArray is a big-endian complex double, whose parts are stored as int16 and uint8, as MATLAB does to save room.
func matArray(rows uint32) []byte {
	return bigEndian([]uint32{14, 64, 6, 8, 0x806, 0, 5, 8, rows, 1, 1<<16 | 1}, []byte("x\x00\x00\x00"),
		[]uint32{3, 6}, []int16{-300, 2, 3, 0}, uint32(3<<16|2), []byte{200, 5, 6, 0})
}

func matPacked(element []byte) []byte {
	var packed bytes.Buffer
	w := zlib.NewWriter(&packed)
	_, _ = w.Write(element)
	_ = w.Close()
	return bigEndian(matHeader(0x100), []uint32{15, uint32(packed.Len())}, packed.Bytes())
}

var matLevel4 = bigEndian([]uint32{1000, 3, 1, 1, 2}, []byte("x\x00"), []float64{-300, 2, 3, 200, 5, 6})

func TestMATFilesByTheSpecification(t *testing.T) {
	plain, packed := append(matHeader(0x100), matArray(3)...), matPacked(matArray(3))
	for _, file := range [][]byte{plain, packed, matLevel4} {
		if got, r := mustStream(t, save(t, "a", file), options{}); !slices.Equal(got, []float64{-300, 200, 2, 5, 3, 6}) || !r.Complex {
			t.Errorf("got %v", got)
		}
	}
	_, r := mustStream(t, save(t, "a", plain[:len(plain)-2]), options{})
	warns(t, "a cut", r, "truncated")
	packed[len(packed)-1]++
	refused(t, save(t, "a", packed), "damaged")
	refused(t, save(t, "a", matPacked(matArray(4))), "damaged")
	refused(t, save(t, "a", matPacked(matArray(1<<30))), "times its size")
	refused(t, save(t, "a", append(matHeader(0x200), make([]byte, 512)...)), "-v7")
}

func FuzzMAT(f *testing.F) {
	fields := bigEndian([]uint32{14, 128, 6, 8, 2, 0, 5, 8, 1, 1, 1<<16 | 1}, []byte("s\x00\x00\x00"), []uint32{4<<16 | 5, 4, 4<<16 | 1}, []byte("iq\x00\x00"), matArray(3))
	fuzzUnpacked(f, string(append(matHeader(0x100), matArray(3)...)), string(append(matHeader(0x100), fields...)), string(matPacked(matArray(3))), string(matLevel4))
}
