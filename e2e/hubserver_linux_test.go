//go:build full

package e2e

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"os/user"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/coder/websocket"

	"github.com/iqbook/iqbook/internal/testing/lessontest"
	"github.com/iqbook/iqbook/internal/testing/proctest"
)

// hubWorkshop is a workshop that other accounts can reach.
type hubWorkshop struct{ dir, temp, lesson string }

// hubLogin is an entry of teacher/hub.json.
type hubLogin struct{ Password, Account string }

// newHubWorkshop makes a workshop, and sees that its accounts go when the test ends.
func newHubWorkshop(t *testing.T, lesson string, names ...string) hubWorkshop {
	t.Helper()
	// Not t.TempDir, which only we can enter, and which may lie in a home folder.
	top, err := os.MkdirTemp("/tmp", "hub") //nolint:usetesting
	if err != nil {
		t.Fatal(err)
	}
	w := hubWorkshop{filepath.Join(top, "my workshop"), top, lesson}
	t.Cleanup(func() {
		finish(t, command(context.WithoutCancel(t.Context()), binary(t), "workshop", "hub", "--dir", w.dir, "--remove-accounts"))
		for _, login := range w.logins() {
			if _, err := user.Lookup(login.Account); err == nil {
				t.Errorf("the account %s is left behind", login.Account)
			}
		}
		_ = os.RemoveAll(top)
	})
	if err := os.Chmod(top, 0o755); err != nil {
		t.Fatal(err)
	}
	w.enrol(t, names...)
	return w
}

// enrol runs `workshop new` with this roster.
func (w hubWorkshop) enrol(t *testing.T, names ...string) {
	t.Helper()
	roster := filepath.Join(t.TempDir(), "roster.txt")
	lessontest.Write(t, roster, strings.Join(names, "\n"))
	iqbook(t, "workshop", "new", roster, "--dir", w.dir, "--lesson", w.lesson).expect(t, 0)
}

// seated reports whether the running hub knows a login.
func (w hubWorkshop) seated(login string) bool {
	var seats map[string]any
	files, _ := filepath.Glob(filepath.Join(w.temp, "iqbook-*", "seats.json"))
	for _, file := range files {
		data, _ := os.ReadFile(file)
		_ = json.Unmarshal(data, &seats)
	}
	return seats[login] != nil
}

func (w hubWorkshop) path(elem ...string) string {
	return filepath.Join(w.dir, filepath.Join(elem...))
}

// logins is empty until the hub has run.
func (w hubWorkshop) logins() map[string]hubLogin {
	var record struct{ Logins map[string]hubLogin }
	data, _ := os.ReadFile(w.path("teacher", "hub.json"))
	_ = json.Unmarshal(data, &record)
	return record.Logins
}

// serve starts the hub, which prints its address and stops just as lab does.
func (w hubWorkshop) serve(t *testing.T) *labServer {
	t.Helper()
	hub := &labServer{temp: w.temp, exited: make(chan struct{})}
	hub.cmd = command(t.Context(), binary(t), "workshop", "hub", "--dir", w.dir, "--port", "0")
	hub.cmd.Env = append(hub.cmd.Environ(), "TMPDIR="+w.temp)
	hub.cmd.Stdout, hub.cmd.Stderr = &hub.stdout, &hub.stderr
	return hub.serve(t)
}

// hubUser is someone at the hub. A visitor has only its address.
type hubUser struct {
	hub, name, token string
	page             browserPage
}

// submitLogin fills in the login form.
func (p browserPage) submitLogin(name, password string) {
	p.t.Helper()
	p.await("the login form", `document.readyState == "complete" && document.querySelector("#password_input")`)
	evaluate[bool](p, fmt.Sprintf(`(form => {
		form.username.value = %q, form.password.value = %q;
		setTimeout(() => form.submit());
		return true;
	})(document.querySelector("#password_input").form)`, name, password))
}

// awaitAcrossPages is await for an expression that a later page makes true.
func (p browserPage) awaitAcrossPages(what, expression string) {
	p.t.Helper()
	proctest.Await(p.t, what, func() bool {
		holds, err := chromedp.Run(p.ctx, chromedp.Evaluate[bool]("Boolean("+expression+")"))
		return err == nil && holds
	})
}

// logIn goes from the login form to the first lesson, with its kernel connected.
func logIn(t *testing.T, page browserPage, hub, name, password string) hubUser {
	t.Helper()
	const config = `document.querySelector("#jupyter-config-data")`
	page.submitLogin(name, password)
	page.awaitAcrossPages("JupyterLab", config)
	page.awaitLesson()
	u := hubUser{hub, name, evaluate[string](page, "JSON.parse("+config+".textContent).token"), page}
	proctest.Await(t, "the page to connect to the kernel", func() bool {
		var kernels []struct{ Connections int }
		_, body := u.call(t, http.MethodGet, "/user/"+name+"/api/kernels")
		return json.Unmarshal(body, &kernels) == nil && len(kernels) == 1 && kernels[0].Connections > 0
	})
	return u
}

func (u hubUser) header() http.Header {
	if u.token == "" {
		return http.Header{}
	}
	return http.Header{"Authorization": {"token " + u.token}}
}

// call returns the status and body.
func (u hubUser) call(t *testing.T, method, path string) (int, []byte) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), method, u.hub+path, nil)
	if err != nil {
		t.Fatal(err)
	}
	request.Header = u.header()
	return exchange(t, request)
}

// kernels returns the IDs of the user's running kernels.
func (u hubUser) kernels(t *testing.T) (ids []string) {
	t.Helper()
	var kernels []struct{ ID string }
	if status, body := u.call(t, http.MethodGet, "/user/"+u.name+"/api/kernels"); json.Unmarshal(body, &kernels) != nil {
		t.Fatalf("listing kernels: status %d: %.200s", status, body)
	}
	for _, k := range kernels {
		ids = append(ids, k.ID)
	}
	return ids
}

// run runs a cell in a new kernel of the user's, and returns what it printed.
func (u hubUser) run(t *testing.T, code string) string {
	t.Helper()
	kernels := "/user/" + u.name + "/api/kernels"
	var kernel struct{ ID string }
	if status, body := u.call(t, http.MethodPost, kernels); json.Unmarshal(body, &kernel) != nil || kernel.ID == "" {
		t.Fatalf("starting a kernel: status %d: %s", status, body)
	}
	conn, _, err := websocket.Dial(t.Context(), u.hub+kernels+"/"+kernel.ID+"/channels", &websocket.DialOptions{HTTPHeader: u.header()}) //nolint:bodyclose // Dial closes it.
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = conn.CloseNow() }()
	run, err := runCell(t.Context(), conn, code)
	if err != nil {
		t.Fatal(err)
	}
	return run.printed
}

func ownerOf(t *testing.T, path string) int {
	t.Helper()
	info, err := os.Stat(path)
	if err != nil {
		t.Fatal(err)
	}
	return int(info.Sys().(*syscall.Stat_t).Uid)
}
