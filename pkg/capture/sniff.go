package capture

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/iqbook/iqbook/internal/base/sheet"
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

func refuseOtherFiles(head []byte) error {
	if err := refuseByMagic(head); err != nil {
		return err
	}
	if packing := packingOf(head); packing != "" {
		return fmt.Errorf("is compressed twice; unpack it with %s -d first", packing)
	}
	if head := sheet.WideText(head); isText(head) {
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
