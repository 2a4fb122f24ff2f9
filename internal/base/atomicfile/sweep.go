package atomicfile

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// A draft of NAME is called .NAME.draft-iqbook-0123456789abcdef, as nobody would call a file of their own.
const (
	draftMark   = ".draft-iqbook-"
	draftDigits = 16
	longestStem = 200 // bytes, which leaves room for the rest in a name of 255
)

func draftName(path string) string {
	stem := filepath.Base(path)
	stem = strings.ToValidUTF8(stem[:min(len(stem), longestStem)], "")
	return filepath.Join(filepath.Dir(path), fmt.Sprintf(".%s%s%0*x", stem, draftMark, draftDigits, rand.Uint64()))
}

func isDraftName(name string) bool {
	digits := max(0, len(name)-draftDigits)
	_, err := strconv.ParseUint(name[digits:], 16, 64)
	return strings.HasPrefix(name, ".") && strings.HasSuffix(name[:digits], draftMark) && err == nil
}

// sweep removes the drafts in a folder whose writers were killed, whatever their destinations.
func sweep(folder string) {
	entries, _ := os.ReadDir(folder) // a folder that cannot be read shows nothing to remove
	for _, entry := range entries {
		if isDraftName(entry.Name()) && entry.Type().IsRegular() {
			removeIfAbandoned(filepath.Join(folder, entry.Name()))
		}
	}
}
