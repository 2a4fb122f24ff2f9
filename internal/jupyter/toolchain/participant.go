package toolchain

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/iqbook/iqbook/internal/jupyter/extension"
)

// Seat is one person's place at a hub.
type Seat struct {
	Login, Password string
	Account         string // the system account that runs their server
	UID, GID        int
	Dir             string // their workspace, and the account's home
	Notebook        string // opened on their first visit; relative to Dir
}

// prepareParticipant is prepareLab for a server that a JupyterHub starts. It
// returns the driver's request, and the variable to run it with.
func (t *Toolchain) prepareParticipant(s scratch, dir, notebook, warmCache string) (request object, setting string, err error) {
	lasting := filepath.Join(dir, ".iqbook", "lab")
	config, err := t.prepareLab(s, dir, notebook, lasting)
	if err != nil {
		return nil, "", err
	}
	if extension.KeepsPlace(dir) {
		notebook = "" // the page chooses, since a server outlasts many logins
	}
	config["ServerApp"]["default_url"], config["LabApp"]["default_url"] = labPath(notebook), labPath(notebook)
	// Any account could listen to a kernel's output on a loopback port.
	config["KernelManager"] = object{"transport": "ipc"}
	return object{"config": config, "warm_cache": warmCache}, dataFolder(lasting), nil
}

// ServeUnderHub serves dir to one user of the JupyterHub that started this
// process, at the address that it chose. Jupyter must have the jupyterhub package.
func (t *Toolchain) ServeUnderHub(ctx context.Context, dir, notebook string) error {
	s, err := newScratch()
	if err != nil {
		return err
	}
	defer s.remove()
	request, setting, err := t.prepareParticipant(s, dir, notebook, "")
	if err != nil {
		return err
	}
	fromHub := slices.DeleteFunc(os.Environ(), func(setting string) bool { return !strings.HasPrefix(setting, "JUPYTERHUB_") })
	err = s.drive(ctx, t.python, "participant", request, append(fromHub, setting)...)
	if err != nil && ctx.Err() == nil {
		return fmt.Errorf("JupyterLab stopped: %w", err)
	}
	return nil
}

// prepareSeat gives a seat's account a private folder within the hub's, for
// its temporary files and build cache. It returns what hub.py needs to know.
func (s Shared) prepareSeat(hub scratch, seat Seat) (object, error) {
	own := scratch(hub.path(strconv.Itoa(seat.UID)))
	own.remove() // what a failed try left
	if err := os.Mkdir(string(own), 0o700); err != nil {
		return nil, err
	}
	request, setting, err := s.tools.prepareParticipant(own, seat.Dir, seat.Notebook, s.warmCache())
	if err != nil {
		return nil, err
	}
	if err := own.writeDriver(request); err != nil {
		return nil, err
	}
	err = filepath.WalkDir(string(own), func(path string, _ fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		return os.Lchown(path, seat.UID, seat.GID)
	})
	return object{
		"account": seat.Account,
		"command": s.tools.python.command(own.path("driver.py"), "participant").Args,
		"environment": append(own.settings(), setting,
			"USER="+seat.Account,
			"HOME="+seat.Dir,
			"SHELL=/bin/bash",
			"PATH=/usr/local/bin:/usr/bin:/bin",
			"XDG_CACHE_HOME="+own.path("cache"),
			"XDG_CONFIG_HOME="+own.path("config"),
			"GOPATH="+own.path("go"), // or gopls makes one among the notebooks
			"GOCACHE="+own.path("go-build"),
			"GOMODCACHE="+s.modules(),
		),
	}, err
}
