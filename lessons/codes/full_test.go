//go:build full

package codes

import "testing"

func TestTheNotebookReadsManyFreshLogs(t *testing.T) { checkFreshLogs(t, 150) }
