package rtltcp

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"time"
)

// Patience is how long a server may be silent. At a dongle's lowest rate, its
// server sends a block every 0.6 s. Tests shorten it.
var Patience = 3 * time.Second

// socket is what a client needs of a net.Conn beyond reading and writing.
type socket interface{ SetDeadline(time.Time) error }

// Client is one connection to a server. Its errors do not name the server.
type Client struct {
	conn   io.ReadWriteCloser
	socket socket // conn, unless that is a simulation, which has no clock
	tuning Tuning // as last sent
	bytes  int64  // of samples, read so far
}

// New reads the server's greeting from conn, and closes conn if that fails.
func New(conn io.ReadWriteCloser) (*Client, error) {
	c := &Client{conn: conn}
	c.socket, _ = conn.(socket)
	c.wait(Patience)
	greeting := make([]byte, greetingSize)
	n, err := io.ReadFull(conn, greeting)
	switch {
	case !bytes.HasPrefix([]byte(magic), greeting[:min(n, len(magic))]):
		err = fmt.Errorf("is not an rtl_tcp server: it began with %q, not %q; check the port", greeting[:n], magic)
	case errors.Is(err, os.ErrDeadlineExceeded):
		err = fmt.Errorf("sent no greeting in %v, so it is not an rtl_tcp server, or is busy with another client; check the port, or close the other program", Patience)
	case err != nil:
		err = errors.New("hung up before its greeting, so it is not an rtl_tcp server, or has all the clients that it can take; check the port, or close another client")
	default:
		return c, nil
	}
	_ = conn.Close() // the first fault is the one to tell
	return nil, err
}

func (c *Client) wait(limit time.Duration) {
	if c.socket != nil {
		_ = c.socket.SetDeadline(time.Now().Add(limit)) // if it is closed, the next read says so
	}
}

// Live reports whether samples come in real time, whether or not they are read.
func (c *Client) Live() bool { return c.socket != nil }

// Rate returns the rate that was last asked for, or 0.
func (c *Client) Rate() float64 { return c.tuning.Rate }

// Tune sends t. With no frequency, the radio stays where it is. With no rate, it keeps
// that of the last call, or else takes [DefaultRate], since a server never tells its own.
func (c *Client) Tune(t Tuning) error {
	if err := t.Validate(); err != nil {
		return err
	}
	t.Rate = math.Round(cmp.Or(t.Rate, c.tuning.Rate, DefaultRate))
	var wire []byte
	send := func(code byte, value float64) { wire = Command{code, int64(math.Round(value))}.appendTo(wire) }
	send(SetRate, t.Rate)
	if t.PPM != c.tuning.PPM { // until we have a correction, the server's own stands
		send(SetPPM, t.PPM)
	}
	if t.Frequency != 0 {
		send(SetFrequency, t.Frequency)
	}
	if t.Gain == 0 {
		send(SetManualGain, 0)
	} else {
		send(SetManualGain, 1)
		send(SetGain, 10*t.Gain)
	}
	c.wait(Patience)
	// A server that has hung up may have left samples, so that fault is left for Read to find.
	if _, err := c.conn.Write(wire); err != nil && !c.Live() {
		return err
	}
	c.tuning = t
	return nil
}

// Read fills samples, whose length is even, or else returns the whole samples that came and an error.
func (c *Client) Read(samples []byte) (n int, err error) {
	for n < len(samples) && err == nil {
		c.wait(Patience)
		var more int
		more, err = c.conn.Read(samples[n:])
		n += more
	}
	c.bytes += int64(n)
	switch {
	case n == len(samples):
		return n, nil
	case errors.Is(err, errClosed):
		err = errors.New("the radio has been closed; open it again")
	case errors.Is(err, os.ErrDeadlineExceeded):
		err = fmt.Errorf("the server stalled: it sent nothing for %v, after %d samples; check the dongle and its cable, and restart the server", Patience, c.bytes/2)
	default:
		err = fmt.Errorf("the server hung up after %d samples; see what it printed, and restart it", c.bytes/2)
	}
	return n &^ 1, err
}

// Settling after a command takes a dongle's server a block or two of samples. A backlog
// shows as samples that come faster than the rate, and is given up on in the end.
const (
	settleBytes  = 2 * 256 << 10
	backlogSpeed = 2 // times the rate
	longestDrain = 5 * time.Second
)

// Settle drops the samples that were taken before now, as far as can be told. formerRate is that before the last Tune.
func (c *Client) Settle(formerRate float64) error {
	if !c.Live() {
		return nil
	}
	block := make([]byte, settleBytes/4)
	fastest := max(cmp.Or(formerRate, DefaultRate), c.tuning.Rate)
	live := time.Duration(float64(len(block)/2) / fastest / backlogSpeed * float64(time.Second))
	for start, left := time.Now(), -1; left != 0 && time.Since(start) < longestDrain; {
		before := time.Now()
		if _, err := c.Read(block); err != nil {
			return err
		}
		if left > 0 {
			left -= len(block)
		} else if time.Since(before) >= live { // we had to wait for it, so we have caught up
			left = settleBytes
		}
	}
	return nil
}

// Close ends the connection, and any Read that is waiting.
func (c *Client) Close() error { return c.conn.Close() }
