package rtltcp

import (
	"context"
	"errors"
	"os"
)

// Package net would add a megabyte to what a browser downloads, and could reach nothing.

var errClosed = os.ErrClosed

// Dial fails: a web page has no sockets.
func Dial(context.Context, string) (*Client, error) {
	return nil, errors.New("a web page cannot reach a radio; use air.Open() for the simulated band, or run this lesson with `iqbook lab`")
}
