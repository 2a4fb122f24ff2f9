package parcel

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"strings"
	"unicode"
)

const (
	longestPart = 200 // bytes: file systems allow 255, and a draft or a second version adds to a name
	deepest     = 16
)

// oddOnWindows matches a part of a name that is refused there, or means another file: a device or a short name.
var oddOnWindows = regexp.MustCompile(`(?i)[<>:"\\|?*]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)|^[^.]{1,6}~\d+(\.|$)`)

// CheckName says why a parcel cannot hold a file of this slash-separated name.
func CheckName(name string) error {
	parts := strings.Split(name, "/")
	if !fs.ValidPath(name) || len(parts) > deepest {
		return errors.New("its name is not a plain path within a folder")
	}
	for _, part := range parts {
		if len(part) > longestPart || oddOnWindows.MatchString(part) || strings.ContainsFunc(part, unicode.IsControl) {
			return errors.New("its name is not allowed on every system")
		}
	}
	return nil
}

// Fold gives one form to names that are the same file where case does not count.
func Fold(name string) string { return strings.ToLower(strings.ToUpper(name)) }

func checkSize(name string, size, sum int64) error {
	if size > LargestFile {
		return fmt.Errorf("holds %s, of %d MB, and a file may have %d MB; leave that out", name, size>>20, LargestFile>>20)
	}
	if sum > LargestSum {
		return fmt.Errorf("holds over %d MB; leave out the largest files", LargestSum>>20)
	}
	return nil
}

// checkTogether says why files cannot all be in one parcel. Its error follows the parcel's name.
func checkTogether(names []string, size func(name string) int64) error {
	type use struct {
		name   string
		folder bool
	}
	taken, sum := map[string]use{}, int64(0)
	for _, name := range names {
		sum += size(name)
		if err := checkSize(name, size(name), sum); err != nil {
			return err
		}
		for u := (use{name, false}); u.name != "."; u = (use{path.Dir(u.name), true}) {
			if other, clash := taken[Fold(u.name)]; clash && (other != u || !u.folder) {
				return fmt.Errorf("holds both %q and %q, which some systems take for one name; rename one", other.name, u.name)
			}
			taken[Fold(u.name)] = u
		}
	}
	return nil
}
