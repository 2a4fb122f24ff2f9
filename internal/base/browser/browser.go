// Package browser holds what differs for a cell that runs in a web page.
package browser

import (
	"runtime"
	"time"
)

// Here reports whether this program runs in one.
const Here = runtime.GOOS == "js"

// slowness covers WebAssembly, which has no vector instructions and one core: the course's heavy cells take about four times as long.
const slowness = 4

// Allow returns the time to allow for what may take d on the machine itself.
func Allow(d time.Duration) time.Duration {
	if Here {
		return slowness * d
	}
	return d
}
