package capture

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"unicode"
	"unicode/utf8"
)

// refuseFailedDownload recognises, by their first bytes, the files that a failed
// download or checkout leaves in a capture's place.
func refuseFailedDownload(head []byte) error {
	text := bytes.ToLower(bytes.TrimLeft(head, "\ufeff \t\r\n"))
	switch {
	case bytes.HasPrefix(text, []byte("version https://git-lfs")):
		return errors.New("is a Git LFS pointer, not the capture; run `git lfs pull` where it came from")
	case isWebPage(text):
		return errors.New("is a web page, not a capture; download the raw file instead")
	}
	return nil
}

// isWebPage takes text in lower case. A page may open with a comment or a
// script, or have no html tag; a server's error may be XML.
func isWebPage(text []byte) bool {
	return bytes.HasPrefix(text, []byte("<")) && slices.ContainsFunc(
		[]string{"<!doctype", "<html", "<head>", "<body", "<title>", "<script", "<meta ", "<?xml "},
		func(tag string) bool { return bytes.Contains(text, []byte(tag)) })
}

const (
	unpackFirst  = "unpack it first"
	convertFirst = "convert it to WAV first, with sox or ffmpeg"
	notACapture  = "name a capture instead"
)

// otherFiles are kinds that would otherwise be taken for raw samples.
var otherFiles = []struct {
	at                  int
	magic, kind, advice string
}{
	{0, "PK\x03\x04", "a zip or .npz archive", unpackFirst},
	{0, "\xfd7zXZ\x00", "compressed by xz", unpackFirst},
	{0, "\x28\xb5\x2f\xfd", "compressed by zstd", unpackFirst},
	{0, "7z\xbc\xaf\x27\x1c", "a 7-Zip archive", unpackFirst},
	{0, "Rar!\x1a\x07", "a RAR archive", unpackFirst},
	{0, "fLaC", "FLAC audio", convertFirst},
	{0, "OggS\x00", "Ogg audio", convertFirst},
	{0, "ID3\x03\x00", "MP3 audio", convertFirst},
	{0, "ID3\x04\x00", "MP3 audio", convertFirst},
	{0, ".snd\x00", "Sun audio", convertFirst},
	{0, "caff\x00\x01", "Core Audio", convertFirst},
	{0, "riff\x2e\x91\xcf\x11", "Wave64 audio", convertFirst},
	{4, "ftyp", "MP4 audio or video", convertFirst},
	{8, "AIFF", "AIFF audio", convertFirst},
	{8, "AIFC", "AIFF audio", convertFirst},
	{0, "RIFF", "a RIFF file with no WAV header", notACapture},
	{0, "\x89HDF\r\n", "an HDF5 file", "save its samples as .npy"},
	{0, "MATLAB ", "a MATLAB file whose header is cut short or damaged", "save or download it again"},
	{0, "\x89PNG\r\n", "a PNG picture", notACapture},
	{6, "JFIF\x00", "a JPEG picture", notACapture},
	{6, "Exif\x00", "a JPEG picture", notACapture},
	{0, "%PDF-", "a PDF document", notACapture},
	{0, "\x7fELF", "a program", notACapture},
}

func refuseOtherFiles(head []byte) error {
	for _, other := range otherFiles {
		if len(head) > other.at && bytes.HasPrefix(head[other.at:], []byte(other.magic)) {
			return fmt.Errorf("is %s; %s", other.kind, other.advice)
		}
	}
	if packing := packingOf(head); packing != "" {
		return fmt.Errorf("is compressed twice; unpack it with %s -d first", packing)
	}
	if isText(head) {
		return fmt.Errorf("is text, not samples: it starts %.40q; if these bytes are samples after all, name their format with --format", head)
	}
	return nil
}

// isText reports whether head is words or lines. A steady int8 signal can be
// all printable, but then has no spaces.
func isText(head []byte) bool {
	for rest := head; len(rest) >= utf8.UTFMax; {
		r, size := utf8.DecodeRune(rest)
		if r == utf8.RuneError || !unicode.IsGraphic(r) && !bytes.ContainsRune([]byte("\t\r\n\ufeff"), r) {
			return false
		}
		rest = rest[size:]
	}
	return len(head) >= 8 && (bytes.ContainsAny(head, " \n") || bytes.Contains(head, []byte(`":`)))
}
