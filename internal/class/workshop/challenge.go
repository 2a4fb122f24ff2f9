package workshop

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base32"
	"encoding/binary"
	"fmt"

	"github.com/iqbook/iqbook/internal/base/progress"
	"github.com/iqbook/iqbook/internal/course/lesson"
)

// flagAlphabet has no l, o, 0 or 1, since some flags are copied from a picture.
var flagAlphabet = base32.NewEncoding("abcdefghijkmnpqrstuvwxyz23456789")

// flagBytes gives 80 bits in 16 characters, too many to find from a hash.
const flagBytes = 10

// challenge is something for which each person has a flag: their own, unless it is fixed.
type challenge struct {
	lesson lesson.Lesson
	goal   progress.Goal
}

func challengesOf(lessons ...lesson.Lesson) (all []challenge) {
	for _, l := range lessons {
		if !l.Shared {
			all = append(all, challenge{l, progress.Flag})
		}
		if l.YourTurn != nil {
			all = append(all, challenge{l, progress.YourTurn})
		}
	}
	return all
}

// name is "yellow6" or "yellow6/your-turn".
func (c challenge) name() string {
	if c.goal == progress.YourTurn {
		return c.lesson.Name + "/" + string(c.goal)
	}
	return c.lesson.Name
}

// fixed reports whether everyone has the same flag, a walkthrough's own. Its signal's
// message is then "", and only its digest is known: the lesson's FlagDigest.
func (c challenge) fixed() bool { return c.lesson.Fixed }

// captures returns those that carry the flag, by their names in a workspace.
func (c challenge) captures() map[string]lesson.Capture {
	if c.goal == progress.YourTurn {
		return map[string]lesson.Capture{lesson.YourTurnName(*c.lesson.YourTurn): *c.lesson.YourTurn}
	}
	captures := map[string]lesson.Capture{}
	for _, capture := range c.lesson.Captures {
		captures[lesson.CaptureName(capture)] = capture
	}
	return captures
}

// signal derives a person's flag and seed. Every workshop ever made depends on it staying as it is.
func (r *register) signal(p *participant, c challenge) lesson.Signal {
	if c.fixed() {
		return lesson.OurSignal(c.lesson)
	}
	mac := hmac.New(sha256.New, r.Secret)
	fmt.Fprintf(mac, "%s\x00%s\x00%s", p.Folder, c.lesson.Name, c.goal)
	sum := mac.Sum(nil)
	return lesson.Signal{Message: "flag{" + flagAlphabet.EncodeToString(sum[:flagBytes]) + "}", Seed: binary.BigEndian.Uint64(sum[flagBytes:])}
}
