// Package hub serves a workshop from one Linux machine: each participant gets
// a password, a system account and a JupyterLab of their own.
package hub

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"

	"github.com/gofrs/flock"

	"github.com/iqbook/iqbook/internal/class/workshop"
	"github.com/iqbook/iqbook/internal/jupyter/toolchain"
	"github.com/iqbook/iqbook/internal/system/access"
	"github.com/iqbook/iqbook/internal/system/terminal"
)

// sharedCache is not in a home folder, which other accounts may not enter.
const sharedCache = "/var/cache/iqbook"

var loginName = regexp.MustCompile(`^[a-z][a-z0-9-]{0,27}$`)

// Hub is a workshop that no other process can serve until Close.
type Hub struct {
	dir    string
	lock   *flock.Flock
	logins *logins
	log    io.Writer
}

// Open opens the workshop in dir, an absolute path. Progress goes to log.
func Open(dir string, log io.Writer) (*Hub, error) {
	if runtime.GOOS != "linux" {
		return nil, errors.New("the hub runs only on Linux; elsewhere, give each participant their folder to open with `lab --dir`")
	}
	if os.Geteuid() != 0 {
		return nil, errors.New(`the hub makes and removes system accounts, so it needs root; put sudo env "PATH=$PATH" before the command`)
	}
	h := &Hub{dir: dir, log: log}
	for _, folder := range []string{h.teacher(), h.participants()} {
		if info, err := os.Stat(folder); err != nil || !info.IsDir() {
			return nil, fmt.Errorf("%s is not a workshop: it has no folder %s; make one with `workshop new`", dir, filepath.Base(folder))
		}
	}
	h.lock = flock.New(h.teacher("hub.lock"))
	locked, err := h.lock.TryLock()
	if err != nil {
		return nil, fmt.Errorf("cannot lock the workshop: %w", err)
	}
	if !locked {
		return nil, fmt.Errorf("a hub is already running for %s; stop it first", dir)
	}
	if h.logins, err = loadLogins(h.teacher()); err != nil {
		h.Close()
		return nil, err
	}
	return h, nil
}

// Close releases the workshop.
func (h *Hub) Close() { _ = h.lock.Unlock() } // the lock ends with the process in any case

// Serve sets up what is missing, and serves until ctx ends. source is what
// cells may import. The address goes to stdout.
func (h *Hub) Serve(ctx context.Context, source fs.FS, ip string, port int, stdout io.Writer) error {
	if err := toolchain.CheckShareable(h.participants()); err != nil {
		return fmt.Errorf("participants cannot keep their work in %s: %w; move the workshop to a place such as /srv/workshop", h.dir, err)
	}
	folders, strays, err := h.folders()
	if err != nil {
		return err
	}
	for _, name := range strays {
		h.say("%s is not a participant's folder: it gets no login, and is not made private.", h.participants(name))
	}
	if len(folders) == 0 {
		return fmt.Errorf("%s has no participants; add them with `workshop new`", h.dir)
	}
	address, err := toolchain.FindHubAddress(ip, port)
	if err != nil {
		return err
	}
	access.LetOthersRead()
	tools, err := toolchain.EnsureShared(ctx, source, sharedCache, h.log)
	if err != nil {
		return err
	}
	seats, err := h.firstSeats(ctx)
	if err != nil {
		return err
	}
	h.say("The logins and passwords are in %s", h.teacher(handoutFile))
	follow := func(ctx context.Context, reseat func([]toolchain.Seat) error) { h.follow(ctx, seats, reseat) }
	return tools.ServeHub(ctx, address, seats, follow, stdout, h.log)
}

// folders returns the logins, which are the names of the participants' folders
// less those of people who were removed, and the names that can be no one's.
func (h *Hub) folders() (names, strays []string, err error) {
	removed, err := workshop.RemovedFolders(h.dir)
	if err != nil {
		return nil, nil, err
	}
	entries, err := os.ReadDir(h.participants())
	for _, entry := range entries {
		if !entry.IsDir() || !loginName.MatchString(entry.Name()) {
			strays = append(strays, entry.Name())
		} else if !slices.Contains(removed, entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	return names, strays, err
}

// firstSeats seats everyone, or fails.
func (h *Hub) firstSeats(ctx context.Context) ([]toolchain.Seat, error) {
	release, err := workshop.Hold(h.dir)
	if err != nil {
		return nil, err
	}
	defer release()
	folders, _, err := h.folders()
	if err == nil {
		err = h.logins.admit(folders)
	}
	if err != nil {
		return nil, err
	}
	return h.seat(ctx, folders)
}

// seat gives each folder to its login's account alone. One that fails stops no other.
// The logins must be admitted first, so that no account is made and then forgotten.
func (h *Hub) seat(ctx context.Context, folders []string) (seats []toolchain.Seat, err error) {
	var failures []error
	for _, name := range folders {
		l, dir := h.logins.ByName[name], h.participants(name)
		account, err := ensureAccount(ctx, l.Account, h.logins.comment(), dir)
		if err != nil {
			failures = append(failures, err)
		} else if err := handOver(dir, account); err != nil {
			failures = append(failures, fmt.Errorf("cannot give %s to its participant: %w", dir, err))
		} else {
			seats = append(seats, toolchain.Seat{
				Login: name, Password: l.Password, Account: l.Account, UID: account.UID, GID: account.GID,
				Dir: dir, Notebook: firstNotebook(dir),
			})
		}
	}
	return seats, errors.Join(failures...)
}

func firstNotebook(dir string) string {
	if names, _ := fs.Glob(os.DirFS(dir), "[0-9][0-9]-*.ipynb"); len(names) > 0 {
		return names[0]
	}
	return ""
}

// RemoveAccounts removes the accounts that this workshop's hub made, and gives
// their folders to the workshop's owner. One that resists stops no other.
func (h *Hub) RemoveAccounts(ctx context.Context) error {
	info, err := os.Stat(h.dir)
	if err != nil {
		return err
	}
	teacher, _ := access.OwnerOf(info)
	var failures []error
	count := 0
	for _, name := range h.logins.names() {
		removed, err := removeAccount(ctx, h.logins.ByName[name].Account, h.logins.comment())
		if removed {
			count++
		}
		if err == nil {
			err = handOver(h.participants(name), teacher)
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			failures = append(failures, err)
		}
	}
	h.say("Accounts removed: %d. Everyone's work is still in %s", count, h.participants())
	return errors.Join(failures...)
}

func (h *Hub) teacher(name ...string) string {
	return filepath.Join(h.dir, "teacher", filepath.Join(name...))
}

func (h *Hub) participants(name ...string) string {
	return filepath.Join(h.dir, "participants", filepath.Join(name...))
}

func (h *Hub) say(format string, args ...any) {
	fmt.Fprintln(h.log, terminal.Line(fmt.Sprintf(format, args...)))
}
