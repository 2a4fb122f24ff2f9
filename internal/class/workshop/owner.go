package workshop

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"

	"github.com/iqbook/iqbook/internal/base/answers"
	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/course/lesson"
	"github.com/iqbook/iqbook/internal/course/workspace"
)

// seat marks a person's handouts. No one can work out another's.
func (r *register) seat(p *participant) string {
	mac := hmac.New(sha256.New, r.Secret)
	fmt.Fprintf(mac, "seat %s", p.Folder)
	return hex.EncodeToString(mac.Sum(nil)[:16])
}

// issuedTo returns what the register knows of a person's handout, with no need of the course.
func (r *register) issuedTo(p *participant) *workspace.Handout {
	h := &workspace.Handout{Seat: r.seat(p), Lessons: map[string]workspace.HandoutLesson{}}
	for name, e := range r.Lessons {
		turn := r.signal(p, challenge{lesson.Lesson{Name: name}, progress.YourTurn}).Message
		given := workspace.HandoutLesson{Answer: p.Lessons[name].Answer, YourTurn: answers.Digest([]byte(turn)), Notebooks: e.Notebooks, Captures: map[string]string{}}
		maps.Copy(given.Captures, p.Lessons[name].Captures)
		maps.Copy(given.Captures, e.Shared)
		h.Lessons[name] = given
	}
	return h
}

// ownerOf returns the one person to whom a handout was given, or nil.
func (r *register) ownerOf(h *workspace.Handout) (owner *participant) {
	for _, p := range r.Participants {
		if r.issuedTo(p).SameSeat(h) {
			if owner != nil {
				return nil
			}
			owner = p
		}
	}
	return owner
}
