// Package docs embeds the pages of the manual that a learner needs beside the notebooks.
package docs

import "embed"

// ForLearners holds the pages that lessons link to by their bare names.
//
//go:embed glossary.md what-to-try.md
var ForLearners embed.FS
