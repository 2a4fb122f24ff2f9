package hub

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/iqbook/iqbook/internal/class/workshop"
	"github.com/iqbook/iqbook/internal/jupyter/toolchain"
)

const (
	lookEvery  = time.Second
	retryEvery = 15 * time.Second // a try takes the teacher's lock, which `workshop new` needs
)

// follow keeps the seats in step with the folders and passwords until ctx ends.
// Nothing that goes wrong here stops the hub.
func (h *Hub) follow(ctx context.Context, seats []toolchain.Seat, reseat func([]toolchain.Seat) error) {
	var said string
	for wait := lookEvery; ; {
		select {
		case <-ctx.Done():
			return
		case <-time.After(wait):
		}
		now, err := h.update(ctx, seats, reseat)
		h.sayChanges(seats, now)
		if seats, wait = now, lookEvery; err == nil || ctx.Err() != nil {
			said = ""
		} else if wait = retryEvery; err.Error() != said {
			said = err.Error()
			h.say("The hub runs on, but cannot bring its logins up to date, and will try again: %s", said)
		}
	}
}

// update returns the seats that are in force afterwards, also with an error.
func (h *Hub) update(ctx context.Context, seats []toolchain.Seat, reseat func([]toolchain.Seat) error) ([]toolchain.Seat, error) {
	record, err := loadLogins(h.teacher())
	if err != nil {
		return seats, err
	}
	if record.Mark != h.logins.Mark {
		return seats, fmt.Errorf("%s is missing, or is another hub's; put it back, or restart the hub", h.teacher(loginsFile))
	}
	folders, _, err := h.folders()
	if err != nil || slices.EqualFunc(folders, seats, func(name string, s toolchain.Seat) bool {
		return record.ByName[name] == login{s.Password, s.Account}
	}) {
		return seats, err
	}
	release, err := workshop.Hold(h.dir)
	if err != nil {
		return seats, nil //nolint:nilerr // it is being changed, and the next look finds the result
	}
	defer release()
	if folders, _, err = h.folders(); err != nil {
		return seats, err
	}
	h.logins = record
	if err := h.logins.admit(folders); err != nil {
		return seats, err
	}
	now, err := h.seat(ctx, folders)
	for _, s := range seats { // a fault with someone's folder must not end their kernel
		if slices.Contains(folders, s.Login) && !hasSeat(now, s.Login) {
			now = append(now, s)
		}
	}
	if failure := reseat(now); failure != nil {
		return seats, errors.Join(err, failure)
	}
	return now, err
}

func (h *Hub) sayChanges(before, after []toolchain.Seat) {
	for _, s := range after {
		if !hasSeat(before, s.Login) {
			h.say("%s can now log in, with the password in %s", s.Login, h.teacher(handoutFile))
		}
	}
	for _, s := range before {
		if !hasSeat(after, s.Login) {
			h.say("%s can no longer log in", s.Login)
		}
	}
}

func hasSeat(seats []toolchain.Seat, name string) bool {
	return slices.ContainsFunc(seats, func(s toolchain.Seat) bool { return s.Login == name })
}
