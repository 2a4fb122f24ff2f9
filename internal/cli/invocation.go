package cli

import (
	"path/filepath"
	"regexp"
	"strings"
)

var (
	// builtByGoRun matches the go command's temporary folder, and its build cache.
	builtByGoRun = regexp.MustCompile(`/(go-build\d+/b\d+/exe|[0-9a-f]{64}-d)/[^/]+$`)
	shellSafe    = regexp.MustCompile(`^[\pL\pN_@%+=:,./-]+$`)
)

// Invocation returns what the user typed to start the program at os.Args[0].
func Invocation(arg0 string) string {
	if builtByGoRun.MatchString(filepath.ToSlash(arg0)) {
		return "go run ."
	}
	return shellWord(arg0)
}

// shellWord quotes text, if need be, so that it can be pasted into a shell.
func shellWord(text string) string {
	if shellSafe.MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
