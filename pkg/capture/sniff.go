package capture

import (
	"bytes"
	"errors"
)

// refuseNonSamples recognises, by their first bytes, the files that a failed
// download or checkout leaves in a capture's place.
func refuseNonSamples(head []byte) error {
	text := bytes.ToLower(bytes.TrimLeft(head, "\ufeff \t\r\n"))
	switch {
	case bytes.HasPrefix(text, []byte("version https://git-lfs")):
		return errors.New("is a Git LFS pointer, not the capture; run `git lfs pull` where it came from")
	case bytes.HasPrefix(text, []byte("<!doctype html")), bytes.HasPrefix(text, []byte("<html")):
		return errors.New("is a web page, not a capture; download the raw file instead")
	}
	return nil
}
