package workshop

import "time"

// Report is a workshop's grades. It is printed as it is by `workshop grade --json`.
// Outside Participants, a person is known by their Score's Label.
type Report struct {
	Challenges   []string  `json:"challenges"` // "LESSON" and "LESSON/your-turn", in order
	Shared       []string  `json:"shared"`     // those of them whose flag is the same for everyone
	Receivers    []string  `json:"receivers"`  // the lessons that have one to build; empty when grading only a file of answers
	Exercises    []string  `json:"exercises"`  // "LESSON/exercise-NAME"; likewise
	Participants []Score   `json:"participants"`
	Steps        []Step    `json:"steps"`
	NotStarted   []string  `json:"not_started"`
	Copied       []Finding `json:"copied"`        // flags that belong to someone else
	UnknownNames []Finding `json:"unknown_names"` // flags from someone who is not in the workshop
	UnknownFlags []Finding `json:"unknown_flags"` // flags that belong to no one
	Notes        []string  `json:"notes"`         // what could not be read, or was guessed
}

// Standing is how far a participant is.
type Standing string

// Values of Standing.
const (
	NotStarted Standing = "not started" // nothing passed, and nothing submitted
	Stuck      Standing = "stuck"
	Finished   Standing = "finished"
	Unknown    Standing = "unknown" // no work was found, but something is wrong with the folder
)

// Score is what one participant solved.
type Score struct {
	Name       string   `json:"name"`
	Label      string   `json:"label"` // Name, with an address or an ID if someone else has it too
	Email      string   `json:"email"`
	ID         string   `json:"id"`
	Folder     string   `json:"folder"` // within the workshop's
	Solved     int      `json:"solved"`
	Challenges []string `json:"challenges"` // those that Solved counts
	Receivers  []string `json:"receivers"`  // the lessons whose receiver they built, by their workspace's own word
	Exercises  []string `json:"exercises"`  // those that they passed, likewise
	Skipped    []string `json:"skipped"`    // the exercises and receivers that they left out on the way to a flag
	Status     Standing `json:"status"`
	StuckAt    string   `json:"stuck_at"` // "LESSON/STEP", or empty
	Done       []Deed   `json:"done"`
}

// Deed is a step that someone has done.
type Deed struct {
	Lesson  string    `json:"lesson"`
	Step    string    `json:"step"`
	OwnWord bool      `json:"own_word"`      // only their workspace says so
	Time    time.Time `json:"time,omitzero"` // the earliest on record, by their clock or CTFd's
}

// Step is how the room stands on one exercise or flag.
type Step struct {
	Lesson string   `json:"lesson"`
	Step   string   `json:"step"` // "exercise-NAME", "flag", "receiver" or "your-turn"
	Done   int      `json:"done"`
	Stuck  []string `json:"stuck"` // those who have started, and for whom it comes next
}

// Finding is a submission that does not count.
type Finding struct {
	Name      string `json:"name"` // who submitted it
	Flag      string `json:"flag"`
	Owner     string `json:"owner,omitempty"`
	Challenge string `json:"challenge,omitempty"`
	Line      int    `json:"line,omitempty"` // in a file of answers
}
