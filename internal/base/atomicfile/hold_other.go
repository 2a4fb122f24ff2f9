//go:build !unix || aix || solaris

package atomicfile

import (
	"os"
	"time"
)

// hold has nothing to do: Windows removes no file that is open, and a browser has no other process.
func hold(string) (release func(), ok bool) { return func() {}, true }

func removeIfAbandoned(name string) {
	const longestWait = time.Hour // between the closing of a draft and its renaming
	if stat, err := os.Lstat(name); err == nil && time.Since(stat.ModTime()) > longestWait {
		_ = os.Remove(name) // it is still open
	}
}
