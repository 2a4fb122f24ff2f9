//go:build full

package e2e

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/notebook"
	"github.com/iqbook/iqbook/internal/testing/proctest"
	"github.com/iqbook/iqbook/lessons"
)

func TestTwoPeopleShareAHub(t *testing.T) {
	if os.Geteuid() != 0 || os.Getenv("CI") != "true" {
		t.Skip("SKIPPED: the hub's test makes system accounts, so it runs only as root with CI=true")
	}
	l := shortestLessonWithASlider()
	file := notebook.FileNames(lessons.All())[l.Name]
	w := newHubWorkshop(t, l.Name, "Ada", "Bob")
	promised := promisedFigures(t, w.path("participants", "ada", file))
	if info, err := os.Stat(w.path("participants", "ada")); err != nil || info.Mode().Perm() != 0o700 {
		t.Errorf("a latecomer's folder would be open to the room: %v", err)
	}
	hub := w.serve(t)
	address, logins := hub.address.String(), w.logins()
	if hub.address.Hostname() != "127.0.0.1" {
		t.Errorf("the hub is at %s, want loopback", address)
	}
	iqbook(t, "workshop", "hub", "--dir", w.dir, "--remove-accounts").expect(t, 1, "already running")

	var users []hubUser
	for name, other := range map[string]string{"ada": "bob", "bob": "ada"} {
		page := openPage(t, address)
		page.submitLogin(name, logins[other].Password)
		page.awaitAcrossPages("another's password to be refused", `document.querySelector(".login_error")`)
		users = append(users, logIn(t, page, address, name, logins[name].Password))
		page.runToFlag(promised, "", "flag{")
		page.moveSlider(t)
	}

	for i, u := range users {
		other := users[1-i]
		refusedByTheAPI(t, u, other.name, file)
		refusedInACell(t, w, u, other.name, file)
		refusedByTheAPI(t, hubUser{hub: address, name: "visitor"}, u.name, file)
	}
	peopleComeAndGo(t, w, users[0], file)
	hub.stop(t, syscall.SIGTERM)

	iqbook(t, "workshop", "hub", "--dir", w.dir, "--remove-accounts").expect(t, 0, "Accounts removed: 3")
	if uid := ownerOf(t, w.path("participants", "ada", file)); uid != 0 {
		t.Errorf("Ada's notebook still belongs to %d", uid)
	}
	var grades struct{ Participants []struct{ Solved int } }
	o := iqbook(t, "workshop", "grade", "--dir", w.dir, "--json").expect(t, 0)
	if json.Unmarshal([]byte(o.stdout), &grades) != nil || fmt.Sprint(grades.Participants) != "[{1} {1}]" {
		t.Errorf("want one flag each, got %v", o)
	}
	leavesAnothersAccount(t, w, logins["ada"].Account)
}

// peopleComeAndGo adds Cy to the running hub, renames her and removes her, while another's kernels run on.
func peopleComeAndGo(t *testing.T, w hubWorkshop, stays hubUser, file string) {
	t.Helper()
	kernels := stays.kernels(t)
	w.enrol(t, "Ada", "Bob", "Cy")
	proctest.Await(t, "the latecomer's seat", func() bool { return w.seated("cy") })
	password := w.logins()["cy"].Password
	iqbook(t, "workshop", "rename", "Cy", "Cyd Charisse", "--dir", w.dir).expect(t, 0)
	late := logIn(t, openPage(t, stays.hub), stays.hub, "cy", password)
	refusedInACell(t, w, late, stays.name, file)
	refusedByTheAPI(t, stays, late.name, file)

	account := w.logins()["cy"].Account
	iqbook(t, "workshop", "remove", "Cyd Charisse", "--dir", w.dir).expect(t, 0)
	proctest.Await(t, "the end of all that she ran", func() bool {
		return finish(t, exec.Command("ps", "-u", account)).code == 1
	})
	if status, body := late.call(t, http.MethodGet, "/hub/api/user"); status != http.StatusForbidden {
		t.Errorf("her session outlives her seat: status %d: %.200s", status, body)
	}
	page := openPage(t, stays.hub)
	page.submitLogin("cy", password)
	page.awaitAcrossPages("her password to be refused", `document.querySelector(".login_error")`)

	if now := stays.kernels(t); len(kernels) == 0 || !slices.Equal(now, kernels) {
		t.Errorf("%s had the kernels %v, and now has %v", stays.name, kernels, now)
	}
}

func shortestLessonWithASlider() lesson.Lesson {
	return slices.MinFunc(
		slices.DeleteFunc(lessons.All(), func(l lesson.Lesson) bool { return !strings.Contains(l.Source, "show.Slider(") }),
		func(a, b lesson.Lesson) int { return len(a.Source) - len(b.Source) })
}

// refusedByTheAPI checks that u gets nothing of the other's, or of the teacher's.
func refusedByTheAPI(t *testing.T, u hubUser, other, file string) {
	t.Helper()
	own := "/user/" + u.name
	if status, body := u.call(t, http.MethodGet, own+"/api/contents/"+file); u.token != "" && status != http.StatusOK {
		t.Errorf("%s cannot read their own notebook: status %d: %s", u.name, status, body)
	}
	for _, request := range []string{
		"GET /user/" + other + "/api/contents/" + file,
		"GET /user/" + other + "/files/" + file,
		"GET /user/" + other + "/lab",
		"GET /user/" + other + "/api/kernels",
		"POST /user/" + other + "/api/kernels",
		"GET /hub/api/users/" + other,
		"POST /hub/api/users/" + other + "/tokens",
		"GET " + own + "/api/contents/..%2F" + other + "%2F" + file,
		"GET " + own + "/api/contents/..%2F..%2Fteacher",
	} {
		method, path, _ := strings.Cut(request, " ")
		if status, body := u.call(t, method, path); status < 300 || status >= 500 {
			t.Errorf("%s: %s: status %d: %.200s", u.name, request, status, body)
		}
	}
}

// reachCell prints what its account may do with some paths, how its kernel is
// reached, anything that it could change in the folders that all build from, and
// whether it was spared compiling the library.
const reachCell = `%%%%
for _, path := range %#v {
	_, err := os.Open(path)
	fmt.Println(path, "open:", err == nil, "forbidden:", os.IsPermission(err))
}
connections, _ := filepath.Glob(os.Getenv("JUPYTER_RUNTIME_DIR") + "/kernel-*.json")
connection, _ := os.ReadFile(connections[0])
fmt.Println("ipc:", strings.Contains(string(connection), "\"ipc\""), "uid:", os.Getuid())
for _, shared := range []string{"/var/cache/iqbook", os.Getenv("GOMODCACHE"), os.Getenv("GOROOT")} {
	filepath.WalkDir(shared, func(path string, _ os.DirEntry, _ error) error {
		if syscall.Access(path, 2) == nil {
			fmt.Println("writable:", path)
		}
		return nil
	})
}
list := exec.Command("go", "list", "-export", "-f", "{{.Export}}", "github.com/iqbook/iqbook/pkg/show")
list.Dir = os.Getenv("GONB_TMP_DIR")
compiled, _ := list.Output()
library, _ := filepath.EvalSymlinks(strings.TrimSpace(string(compiled)))
fmt.Println("compiled ahead:", strings.HasPrefix(library, "/var/cache/iqbook/"))
fmt.Println("cache:", strings.HasPrefix(os.Getenv("GOCACHE"), os.TempDir()+"/"), "temp:", os.TempDir())`

func refusedInACell(t *testing.T, w hubWorkshop, u hubUser, other, file string) {
	t.Helper()
	uid := ownerOf(t, w.path("participants", u.name))
	scratch, _ := filepath.Glob(filepath.Join(w.temp, "iqbook-*", strconv.Itoa(uid)))
	secrets, _ := filepath.Glob(w.path("teacher", "*"))
	if len(scratch) != 1 || len(secrets) < 3 || uid == 0 {
		t.Fatalf("%s has uid %d and the temporary folders %v; the teacher has %v", u.name, uid, scratch, secrets)
	}
	hubs := filepath.Dir(scratch[0])
	forbidden := append(slices.Clone(secrets),
		w.path("participants", other), w.path("participants", other, file),
		filepath.Join(hubs, strconv.Itoa(ownerOf(t, w.path("participants", other))), "runtime"),
		filepath.Join(hubs, "request.json"), filepath.Join(hubs, "seats.json"), filepath.Join(hubs, "hub", "jupyterhub.sqlite"),
	)
	want := file + " open: true forbidden: false\n"
	for _, path := range forbidden {
		want += path + " open: false forbidden: true\n"
	}
	want += fmt.Sprintf("ipc: true uid: %d\ncompiled ahead: true\ncache: true temp: %s\n", uid, scratch[0])
	if got := u.run(t, fmt.Sprintf(reachCell, append([]string{file}, forbidden...))); got != want {
		t.Errorf("%s's cell printed\n%.3000s\nwant\n%s", u.name, got, want)
	}
}

// leavesAnothersAccount makes an account with a name that the hub has on record.
func leavesAnothersAccount(t *testing.T, w hubWorkshop, name string) {
	t.Helper()
	finish(t, exec.Command("/usr/sbin/useradd", "--system", "--no-create-home", name)).expect(t, 0)
	defer func() { finish(t, exec.Command("/usr/sbin/userdel", name)).expect(t, 0) }()
	iqbook(t, "workshop", "hub", "--dir", w.dir, "--remove-accounts").expect(t, 1, name, "leaves it alone")
	iqbook(t, "workshop", "hub", "--dir", w.dir, "--port", "0").expect(t, 1, name, "leaves it alone")
	if _, err := user.Lookup(name); err != nil || ownerOf(t, w.path("participants", "ada")) != 0 {
		t.Errorf("the hub removed the account, or gave it a folder: %v", err)
	}
}
