//go:build unix

package hub

import (
	"os"
	"testing"

	"github.com/iqbook/iqbook/internal/class/workshop"
	"github.com/iqbook/iqbook/internal/jupyter/toolchain"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
)

// Seating someone makes an account, so the rest is left to the test in e2e.
func TestOnlyAFinishedRemovalTakesASeat(t *testing.T) {
	h := &Hub{dir: t.TempDir()}
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	must(os.CopyFS(h.teacher(), os.DirFS("../../../testdata/release/4e3d162/workshop/teacher")))
	must(os.MkdirAll(h.participants("ada"), 0o700))
	var err error
	h.logins, err = loadLogins(h.teacher())
	must(err)
	ada := h.logins.ByName["ada"]
	seats, reseated := []toolchain.Seat{{Login: "ada", Password: ada.Password, Account: ada.Account}}, 0
	update := func(want int) error {
		t.Helper()
		seats, err = h.update(t.Context(), seats, func([]toolchain.Seat) error { reseated++; return nil })
		if len(seats) != want || reseated != 1-want {
			t.Fatalf("got the seats %+v after %d changes, %v", seats, reseated, err)
		}
		return err
	}
	must(update(1))

	_, err = workshop.Remove(h.dir, "ada")
	must(err)
	release, err := workshop.Hold(h.dir)
	must(err)
	must(update(1))
	release()

	must(os.Rename(h.teacher(loginsFile), h.teacher("away")))
	lessontest.Fails(t, update(1), "put it back")
	must(os.Rename(h.teacher("away"), h.teacher(loginsFile)))

	must(update(0))
	if files := lessontest.Files(t, h.teacher()); files[handoutFile] != "login,password\n" {
		t.Errorf("the passwords to hand out are %q", files[handoutFile])
	}
}
