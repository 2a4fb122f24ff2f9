//go:build !js

package rtltcp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"strconv"
	"strings"
)

var errClosed = net.ErrClosed

// Dial connects to rtl_tcp://HOST:PORT. ctx covers only the connecting.
func Dial(ctx context.Context, address string) (*Client, error) {
	place, err := hostAndPort(address)
	if err != nil {
		return nil, err
	}
	conn, err := (&net.Dialer{Timeout: Patience}).DialContext(ctx, "tcp", place)
	if _, unknown := errors.AsType[*net.DNSError](err); unknown && ctx.Err() == nil {
		return nil, errors.New("no host of that name can be found; check its spelling, or give its IP address")
	} else if err != nil {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("no server answers there (%w); start rtl_tcp for a dongle, or `iqbook air` for a simulated one, and check the port", rootCause(err)))
	}
	defer context.AfterFunc(ctx, func() { _ = conn.Close() })()
	c, err := New(conn)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	return c, nil
}

func rootCause(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}

// hostAndPort returns what to dial for rtl_tcp://HOST:PORT. The port may be left out.
func hostAndPort(address string) (string, error) {
	malformed := fmt.Errorf("is not a radio's address; write %sHOST:PORT, such as %[1]s127.0.0.1:%d", Scheme, DefaultPort)
	if !IsAddress(address) {
		return "", malformed
	}
	place := strings.TrimSuffix(address[len(Scheme):], "/")
	if !strings.Contains(place, ":") || strings.HasSuffix(place, "]") {
		place += ":" + strconv.Itoa(DefaultPort)
	}
	host, port, err := net.SplitHostPort(place)
	number, badPort := strconv.ParseUint(port, 10, 16)
	if err != nil || badPort != nil || number == 0 || host == "" || strings.ContainsAny(host, "/?@ ") {
		return "", malformed
	}
	return place, nil
}
