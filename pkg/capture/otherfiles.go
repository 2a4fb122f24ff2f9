package capture

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/iqbook/iqbook/internal/base/infer"
)

const (
	notACapture = "name a capture instead"
	aPicture    = "a picture of a signal has lost its samples, so name the recording instead"
	byH5py      = "list its arrays with `h5ls -r IN`, and save one with `python3 -c \"import h5py, numpy; numpy.save('OUT.npy', h5py.File('IN')['NAME'][:])\"`"
)

func bySox(extension string) string {
	return fmt.Sprintf("convert it with `sox IN.%s OUT.wav`", extension)
}

func byFFmpeg(extension string) string {
	return fmt.Sprintf("convert it with `ffmpeg -i IN.%s OUT.wav`", extension)
}

func unpackWith(command string) string { return "unpack it first, with `" + command + "`" }

// otherFile is a kind of file that would otherwise be taken for raw samples.
type otherFile struct {
	at                  int
	magic, kind, advice string
}

// otherFiles lists the particular before the general.
func otherFiles() []otherFile {
	return []otherFile{
		{0, "PK\x03\x04", "a zip or .npz archive", unpackWith("unzip IN")},
		{0, "\xfd7zXZ\x00", "compressed by xz", unpackWith("xz -dk IN.xz")},
		{0, "\x28\xb5\x2f\xfd", "compressed by zstd", unpackWith("zstd -d IN.zst")},
		{0, "\x04\x22\x4d\x18", "compressed by LZ4", unpackWith("lz4 -d IN.lz4")},
		{0, "7z\xbc\xaf\x27\x1c", "a 7-Zip archive", unpackWith("7z x IN.7z")},
		{0, "Rar!\x1a\x07", "a RAR archive", unpackWith("unrar x IN.rar")},

		{oggCodec, "OpusHead", "Opus audio", byFFmpeg("opus")},
		{oggCodec, "\x7fFLAC", "FLAC in an Ogg file", "convert it with `flac -d --ogg IN.oga -o OUT.wav`"},
		{oggCodec, "Speex   ", "Speex audio", byFFmpeg("spx")},
		{0, "OggS\x00", "an Ogg file that does not start with Vorbis audio", byFFmpeg("ogg")},
		{0, "caff\x00\x01", "Core Audio", bySox("caf")},
		{0, "riff\x2e\x91\xcf\x11", "Wave64 audio", bySox("w64")},
		{0, "wvpk", "WavPack audio", bySox("wv")},
		{0, "Creative Voice File", "Creative Voice audio", bySox("voc")},
		{0, "NIST_1A\n", "NIST SPHERE audio", bySox("sph")},
		{0, "#!AMR", "AMR audio", byFFmpeg("amr")},
		{8, "AIFF", "AIFF audio", bySox("aiff")},
		{8, "AIFC", "AIFF audio", bySox("aifc")},
		{4, "ftypM4A", "M4A (AAC) audio", byFFmpeg("m4a")},
		{4, "ftypheic", "a HEIC picture", aPicture},
		{4, "ftypavif", "an AVIF picture", aPicture},
		{4, "ftyp", "MP4 or M4A audio or video", byFFmpeg("mp4")},
		{0, "\x30\x26\xb2\x75\x8e\x66\xcf\x11", "Windows Media (WMA) audio or video", byFFmpeg("wma")},
		{0, "\x1a\x45\xdf\xa3", "WebM or Matroska audio or video", byFFmpeg("webm")},
		{8, "AVI LIST", "AVI video", byFFmpeg("avi")},
		{0, "MThd\x00\x00\x00\x06", "MIDI, which holds notes and no samples", "play it into a file with `timidity IN.mid -Ow -o OUT.wav`"},

		{0, "MATLAB 7.3", "a MATLAB 7.3 file, which is HDF5", "in MATLAB, load it and run `save('OUT.mat', '-v7')`; or " + byH5py},
		{0, "\x89HDF\r\n", "an HDF5 file", byH5py},
		{0, "MATLAB ", "a MATLAB file whose header is cut short or damaged", "save or download it again"},
		{0, "TDSm", "a LabVIEW TDMS file", "save one channel as .npy, with Python's npTDMS"},
		{0, "<SALEAE>", "a Saleae Logic export", "export it as CSV"},
		{0, "\xd4\xc3\xb2\xa1", "a pcap file, of packets and not samples", "open it in Wireshark"},
		{0, "\x0a\x0d\x0d\x0a", "a pcapng file, of packets and not samples", "open it in Wireshark"},
		{0, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "an Excel or other Office file", "save its numbers as CSV"},

		{0, "\x89PNG\r\n", "a PNG picture", aPicture},
		{6, "JFIF\x00", "a JPEG picture", aPicture},
		{6, "Exif\x00", "a JPEG picture", aPicture},
		{0, "GIF87a", "a GIF picture", aPicture},
		{0, "GIF89a", "a GIF picture", aPicture},
		{8, "WEBPVP8", "a WebP picture", aPicture},
		{0, "II*\x00\x08\x00\x00\x00", "a TIFF picture", aPicture},
		{0, "MM\x00*\x00\x00\x00\x08", "a TIFF picture", aPicture},
		{0, "RIFF", "a RIFF file with no WAV header", notACapture},
		{0, "%PDF-", "a PDF document", notACapture},
		{0, "\x7fELF", "a program", notACapture},
	}
}

func refuseByMagic(head []byte) error {
	for _, other := range otherFiles() {
		if len(head) > other.at && bytes.HasPrefix(head[other.at:], []byte(other.magic)) {
			return fmt.Errorf("is %s; %s", other.kind, other.advice)
		}
	}
	// A BMP's signature is only two letters, but a length and four zeros follow, then two small numbers.
	const bmpHead = 18
	if len(head) > bmpHead && string(head[:2]) == "BM" && string(head[6:10])+string(head[12:14])+string(head[15:18]) == string(make([]byte, 9)) && head[14] != 0 {
		return errors.New("is a BMP picture; " + aPicture)
	}
	return nil
}

// otherMPEG refuses the relatives of MP3. Their frames start with too few fixed bits to go by alone.
var otherMPEG = format{
	guessed: true,
	is: func(c *contents) bool {
		head, start := afterTags(c, 2)
		named := slices.Contains([]string{"aac", "adts", "mp2", "mp3", "mpa"}, infer.FromName(c.path).Extension)
		return start > 0 || named && len(head) == 2 && head[0] == 0xFF && head[1]&0xE0 == 0xE0
	},
	whole: true, // a tag may be longer than what has come
	read: func(c *contents) (layout, error) {
		const layerBits, aac, layer3 = 0x06, 0x00, 0x02
		switch head, _ := afterTags(c, 2); {
		case len(head) < 2:
			return layout{}, errors.New("has an ID3 tag, as an MP3 does, but is cut short before any sound; download it again")
		case head[0] == 0xFF && head[1]&layerBits == aac:
			return layout{}, errors.New("is AAC audio; " + byFFmpeg("aac"))
		case head[0] == 0xFF && head[1]&layerBits != layer3:
			return layout{}, errors.New("is MPEG audio of layer I or II (MP2); " + byFFmpeg("mp2"))
		}
		return layout{}, errors.New("starts as an MP3 does, but is cut short, damaged or of a kind that is not read; download it again, or " + byFFmpeg("mp3"))
	},
}
