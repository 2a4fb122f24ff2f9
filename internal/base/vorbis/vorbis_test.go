package vorbis

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"
)

// The example of the specification's section 3.2.1.
func TestCodesAreGivenOutAsTheSpecificationSays(t *testing.T) {
	c := codebook{tree: []int32{0}}
	c.grow(&packet{}, []uint8{2, 4, 4, 4, 4, 2, 3, 3})
	for want, code := range []string{"00", "0100", "0101", "0110", "0111", "10", "110", "111"} {
		p := &packet{data: []byte{0}}
		for i, bit := range []byte(code) {
			p.data[0] |= (bit - '0') << i
		}
		if got := c.entry(p); got != want || p.at != len(code) {
			t.Errorf("%s gave entry %d after %d bits", code, got, p.at)
		}
	}
}

func TestTheTransformAgreesWithItsDefinition(t *testing.T) {
	for _, size := range []int{64, 512} {
		spectrum, block := list(size/2, rand.New(rand.NewPCG(1, 2)).NormFloat64), make([]float64, size)
		newTransform(size).inverse(block, spectrum)
		for i, got := range block {
			want := 0.0
			for k, v := range spectrum {
				want += v * math.Cos(math.Pi/2/float64(size)*float64(2*i+1+size/2)*float64(2*k+1))
			}
			if math.Abs(got-want) > 1e-9 {
				t.Fatalf("sample %d of %d is %g, not %g", i, size, got, want)
			}
		}
	}
}

// sweep is 3307 samples, by sox and as soxi counts them.
func sweep(t testing.TB) []byte {
	data, err := os.ReadFile("testdata/sweep.ogg")
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// decodeMended first mends the CRCs, so that damage reaches the decoder. It counts the samples.
func decodeMended(data []byte) (samples int, err error) {
	data = slices.Clone(data)
	for rest := data; len(rest) > pageHeader && len(rest) > pageHeader+int(rest[26]); {
		size := pageHeader + int(rest[26])
		for _, length := range rest[pageHeader:size] {
			size += int(length)
		}
		size = min(size, len(rest))
		clear(rest[22:26])
		binary.LittleEndian.PutUint32(rest[22:], checksum(rest[:size]))
		rest = rest[size:]
	}
	r, err := NewReader(bufio.NewReader(bytes.NewReader(data)))
	for err == nil {
		var frames []float32
		frames, err = r.Next()
		samples += len(frames) / r.Channels
	}
	return samples, err
}

func TestNoDamageMakesItPanic(t *testing.T) {
	whole, random, decoded := sweep(t), rand.New(rand.NewPCG(3, 4)), 0
	if samples, err := decodeMended(whole); samples != 3307 || !errors.Is(err, io.EOF) {
		t.Fatalf("got %d samples and %v", samples, err)
	}
	for range 200 {
		data := slices.Clone(whole)
		data[random.IntN(len(data))] ^= 1 << random.IntN(8)
		if samples, _ := decodeMended(data); samples > 0 {
			decoded++
		}
	}
	if decoded == 0 || decoded == 200 {
		t.Errorf("%d were decoded: the damage should spoil some headers, and spare others", decoded)
	}
}

func FuzzReader(f *testing.F) {
	f.Add(sweep(f))
	f.Fuzz(func(t *testing.T, data []byte) {
		if samples, _ := decodeMended(data); samples > len(data)<<longestBlock {
			t.Errorf("%d bytes gave %d samples", len(data), samples)
		}
	})
}
