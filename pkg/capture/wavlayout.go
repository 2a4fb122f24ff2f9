package capture

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
)

// WAV format tags.
const (
	wavPCM        = 1
	wavFloat      = 3
	wavALaw       = 6
	wavMuLaw      = 7
	wavExtensible = 0xFFFE
)

// maxWAVChunks bounds the walk through a file's chunks, far above real use.
const maxWAVChunks = 100_000

// wavLayout is where the samples of a vetted WAV file lie.
type wavLayout struct {
	header               []byte // a WAV file of the same format with no samples
	dataStart, dataBytes int64
}

type wavChunk struct {
	id          string
	start, size int64 // of its body, as claimed
}

// inspectWAV refuses, by name, every kind of file that go-audio/wav would misread.
func inspectWAV(r io.ReaderAt, size int64) (wavLayout, error) {
	chunks, err := listChunks(r, size)
	if err != nil {
		return wavLayout{}, err
	}
	formatAt := slices.IndexFunc(chunks, func(c wavChunk) bool { return c.id == "fmt " })
	isData := func(c wavChunk) bool { return c.id == "data" }
	dataAt := slices.IndexFunc(chunks, isData)
	if formatAt < 0 || dataAt < 0 {
		return wavLayout{}, damagedWAV("it lacks a format chunk or a data chunk")
	}
	body := make([]byte, min(chunks[formatAt].size, 40))
	if _, err := r.ReadAt(body, chunks[formatAt].start); err != nil || len(body) < 16 {
		return wavLayout{}, damagedWAV("its format chunk is cut short")
	}
	if err := vetFormat(body); err != nil {
		return wavLayout{}, err
	}
	data := chunks[dataAt]
	switch present := size - data.start; {
	case present == 0:
		return wavLayout{}, errors.New("the WAV file has a header but no samples; record or download it again")
	case data.size == 0 || data.size == 0xFFFFFFFF:
		return wavLayout{}, fmt.Errorf("its WAV header gives a data length of %#x, as a stopped recorder leaves it; mend it with `sox --ignore-length IN.wav OUT.wav`", data.size)
	case data.size > present:
		return wavLayout{}, fmt.Errorf("the WAV file is truncated: its header promises %d bytes of samples and %d are there; download it again, or keep what is there with `sox IN.wav OUT.wav`", data.size, present)
	case slices.ContainsFunc(chunks[dataAt+1:], isData):
		return wavLayout{}, errors.New("a WAV file with several data chunks, as KiwiSDR writes, is not supported; export it as one plain WAV")
	}
	header := slices.Concat([]byte("RIFF\x24\x00\x00\x00WAVEfmt \x10\x00\x00\x00"), body[:16], []byte("data\x00\x00\x00\x00"))
	return wavLayout{header: header, dataStart: data.start, dataBytes: data.size}, nil
}

func listChunks(r io.ReaderAt, size int64) ([]wavChunk, error) {
	var head [8]byte
	if _, err := r.ReadAt(head[:], 0); err != nil {
		return nil, err
	}
	switch container := string(head[:4]); container {
	case "RIFF":
	case "RIFX":
		return nil, unsupportedWAV("big-endian (RIFX)")
	case "RF64", "BW64":
		return nil, unsupportedWAV(container)
	default:
		return nil, damagedWAV("it does not start with RIFF")
	}
	var chunks []wavChunk
	for at := int64(12); at+8 <= size && len(chunks) < maxWAVChunks; {
		if _, err := r.ReadAt(head[:], at); err != nil {
			return nil, err
		}
		chunk := wavChunk{id: string(head[:4]), start: at + 8, size: int64(binary.LittleEndian.Uint32(head[4:]))}
		chunks = append(chunks, chunk)
		at = chunk.start + chunk.size + chunk.size%2
	}
	return chunks, nil
}

// vetFormat accepts the body of a format chunk for 16, 24 or 32-bit integers.
func vetFormat(body []byte) error {
	field := func(at int) int { return int(binary.LittleEndian.Uint16(body[at:])) }
	tag, channels, frameBytes, bits := field(0), field(2), field(12), field(14)
	if tag == wavExtensible {
		if len(body) < 26 {
			return damagedWAV("its extensible format chunk is cut short")
		}
		tag = field(24)
	}
	switch {
	case tag == wavFloat:
		return unsupportedWAV(fmt.Sprintf("%d-bit float", bits))
	case tag == wavALaw:
		return unsupportedWAV("A-law")
	case tag == wavMuLaw:
		return unsupportedWAV("µ-law (mu-law)")
	case tag != wavPCM:
		return unsupportedWAV(fmt.Sprintf("compressed (format tag %#04x)", tag))
	case bits != 16 && bits != 24 && bits != 32:
		return unsupportedWAV(fmt.Sprintf("%d-bit", bits))
	case channels == 0 || frameBytes != channels*bits/8:
		return damagedWAV(fmt.Sprintf("%d channel(s) of %d bits do not make its frames of %d bytes", channels, bits, frameBytes))
	}
	return nil
}

func unsupportedWAV(kind string) error {
	return fmt.Errorf("%s WAV is not supported; convert it to 16-bit integers with `sox IN.wav -L -b 16 -e signed OUT.wav`", kind)
}

func damagedWAV(why string) error {
	return fmt.Errorf("the WAV file is damaged: %s; record or download it again", why)
}
