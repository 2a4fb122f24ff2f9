package toolchain

import (
	"context"
	_ "embed"
	"fmt"
	"io"
	"net"
	"os"
	"strconv"
	"sync"
	"time"

	"github.com/iqbook/iqbook/internal/system/proc"
)

//go:embed hub.py
var hubScript []byte

// seatsFile, in the hub's folder, is what hub.py consults whenever it needs a seat.
const seatsFile = "seats.json"

// HubAddress is where a hub can listen.
type HubAddress struct {
	at   host
	port int
}

// FindHubAddress checks that ip and port are free. Port 0 is any. No other
// replaces a busy one, since the room has been told the address.
func FindHubAddress(ip string, port int) (HubAddress, error) {
	at, err := hostAt(ip)
	if err != nil {
		return HubAddress{}, err
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(ip, strconv.Itoa(port)))
	if err != nil {
		return HubAddress{}, fmt.Errorf("cannot use port %d: %w; choose another with --port", port, err)
	}
	return HubAddress{at, listener.Addr().(*net.TCPAddr).Port}, listener.Close()
}

// ServeHub runs JupyterHub, which needs root, and prints its address on stdout
// once it answers. It returns nil when ctx ends, with every server stopped.
// Meanwhile it runs follow, whose reseat replaces the seats: the servers of
// those who keep theirs run on, and the others are stopped.
func (s Shared) ServeHub(ctx context.Context, a HubAddress, seats []Seat, follow func(ctx context.Context, reseat func([]Seat) error), stdout, stderr io.Writer) error {
	hub, err := newScratch()
	if err != nil {
		return err
	}
	defer hub.remove()
	reseat := s.seater(hub)
	if err := reseat(seats); err != nil {
		return err
	}
	request, err := prepareHub(hub, a)
	if err != nil {
		return err
	}

	var background sync.WaitGroup
	defer background.Wait()
	ctx, cancel := proc.FollowGoRun(ctx)
	defer cancel()
	background.Go(func() { follow(ctx, reseat) })
	background.Go(func() {
		for !answers(ctx, a.at.local(a.port)+"/hub/login") {
			if ctx.Err() != nil {
				return
			}
			time.Sleep(100 * time.Millisecond)
		}
		if !a.at.ip.IsLoopback() {
			fmt.Fprintf(stderr, "Warning: other machines can reach this hub, at %s. Traffic is not encrypted, passwords included.\n", a.at.public(a.port))
		}
		fmt.Fprintln(stderr, "The hub is running at this address. Press Ctrl-C to stop it.")
		fmt.Fprintln(stdout, a.at.local(a.port))
		_ = s.tools.installGopls(ctx) // a nicety, as in Serve
	})
	if err := hub.drive(ctx, s.tools.python, "hub", request); err != nil && ctx.Err() == nil {
		return fmt.Errorf("JupyterHub stopped: %w", err)
	}
	return nil
}

// prepareHub fills the hub's folder, and returns hub.py's request.
func prepareHub(hub scratch, a HubAddress) (object, error) {
	if err := writeFile(hub.path("hub.py"), hubScript, 0o600); err != nil {
		return nil, err
	}
	// Only now may each account pass through to its own folder.
	if err := os.Chmod(string(hub), 0o711); err != nil {
		return nil, err
	}
	if err := CheckShareable(string(hub)); err != nil {
		return nil, fmt.Errorf("participants cannot use the temporary folder: %w; set TMPDIR to /tmp", err)
	}
	return object{"address": origin(a.at.ip.String(), a.port), "private": hub.path("hub"), "seats": hub.path(seatsFile)}, nil
}

// seater returns the function that writes seatsFile. It prepares each account's folder only once, as a server may be using it.
func (s Shared) seater(hub scratch) func([]Seat) error {
	prepared := map[string]object{} // by account
	return func(seats []Seat) error {
		byLogin := object{}
		for _, seat := range seats {
			if prepared[seat.Account] == nil {
				settings, err := s.prepareSeat(hub, seat)
				if err != nil {
					return err
				}
				prepared[seat.Account] = settings
			}
			prepared[seat.Account]["password"] = seat.Password
			byLogin[seat.Login] = prepared[seat.Account]
		}
		const draft = seatsFile + ".new" // private from the start, which atomicfile's is not
		if err := hub.writeJSON(draft, byLogin); err != nil {
			return err
		}
		return os.Rename(hub.path(draft), hub.path(seatsFile))
	}
}
