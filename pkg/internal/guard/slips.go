package guard

import (
	"fmt"
	"io"
	"math"
	"os"
	"path"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/iqbook/iqbook/internal/base/browser"
)

// Cell is where warnings go, and which it has had.
type Cell struct {
	Output        io.Writer
	hertz, packed atomic.Bool
}

// Running is nil outside a notebook. The kernel runs each cell as a program of
// its own, with GONB_PIPE set, and shows its standard error. Tests replace it.
var Running = func() *Cell {
	if os.Getenv("GONB_PIPE") == "" && !browser.Here {
		return nil
	}
	return &Cell{Output: os.Stderr}
}()

// leastHertz is the lowest frequency that is taken for hertz. Whoever studies
// aliasing goes past 0.5 and past 1 on purpose, but the second turn shows nothing new.
const leastHertz = 2

// Hertz warns if freq, which its caller takes in cycles per sample, looks like hertz.
func Hertz(freq float64) {
	if Running == nil || !(math.Abs(freq) >= leastHertz) || math.IsInf(freq, 0) {
		return
	}
	if name, due := blame(&Running.hertz); due {
		alias := fmt.Sprintf("%.4g", math.Remainder(freq, 1))
		if freq == math.Round(freq) {
			alias = "0, a constant"
		}
		fmt.Fprintf(Running.Output, "Warning: %s was given a frequency of %g, which looks like hertz. It takes cycles per sample, "+
			"from -0.5 to 0.5, and in those this is an alias of %s. Divide hertz by the sample rate.\n", name, freq, alias)
	}
}

// Unpacked warns if data, which its caller takes as one bit in each byte, looks packed.
// The digits '0' and '1' pass, since their lowest bits are what they mean.
func Unpacked(data []byte) {
	if Running == nil {
		return
	}
	if at := slices.IndexFunc(data, func(b byte) bool { return b > 1 && b&^1 != '0' }); at >= 0 {
		if name, due := blame(&Running.packed); due {
			fmt.Fprintf(Running.Output, "Warning: %s was given %d at index %d, which looks like a packed byte. It takes one bit, 0 or 1, "+
				"in each byte, and ignores the other seven. Unpack the data first: bits.Unpack(data, bits.HighFirst).\n", name, data[at], at)
		}
	}
}

// blame names the library function that found a slip. A warning is due the
// first time that such a function is called from outside the workbook's own packages.
func blame(warned *atomic.Bool) (name string, due bool) {
	if warned.Load() {
		return "", false
	}
	var callers [4]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers[:])]) // past Callers, blame and the check
	function, _ := frames.Next()
	caller, _ := frames.Next()
	if inModule, ok := strings.CutPrefix(caller.Function, "github.com/iqbook/iqbook/"); ok && strings.Contains(inModule, "/") {
		return "", false
	}
	return strings.NewReplacer("(*", "", ")", "").Replace(path.Base(function.Function)), !warned.Swap(true)
}
