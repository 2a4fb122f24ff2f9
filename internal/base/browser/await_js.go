package browser

import (
	"errors"
	"syscall/js"
)

// Await waits for a JavaScript promise.
func Await(promise js.Value) (value js.Value, err error) {
	settled := make(chan struct{})
	resolved := js.FuncOf(func(_ js.Value, args []js.Value) any {
		value = args[0]
		close(settled)
		return nil
	})
	rejected := js.FuncOf(func(_ js.Value, args []js.Value) any {
		err = errors.New(js.Global().Call("Object", args[0]).Get("message").String())
		close(settled)
		return nil
	})
	defer resolved.Release()
	defer rejected.Release()
	promise.Call("then", resolved, rejected)
	<-settled
	return value, err
}
