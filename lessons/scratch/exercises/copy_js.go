package exercises

import (
	"syscall/js"

	"github.com/iqbook/iqbook/internal/base/browser"
)

// runCopy has the site's process.js run this program again, out of sight, with an order.
func runCopy(order string) (exitCode int, err error) {
	code, err := browser.Await(js.Global().Call("runCopy", map[string]any{orderVariable: order}))
	if err != nil {
		return 0, err
	}
	return code.Int(), nil
}
