package workshop

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/iqbook/iqbook/internal/class/roster"
	"github.com/iqbook/iqbook/internal/testing/lessontest"
)

func rewrite(pattern, with string) func(string) string {
	return func(file string) string { return regexp.MustCompile(pattern).ReplaceAllString(file, with) }
}

// savings are the ways in which people and spreadsheets save one table.
var savings = map[string]func(string) string{
	"as it is":      strings.Clone,
	"semicolons":    rewrite(`,`, ";"),
	"spaces":        rewrite(`,`, " ,\u00a0"),
	"quotes":        rewrite(`[^,\n]+`, `"$0"`),
	"empty columns": rewrite(`(?m)^.+$`, ",$0,,"),
	"empty rows":    rewrite(`\n`, "\n,,\n"),
	"a title":       rewrite(`^`, "Radio class, 2026\n\n"),
	"a total":       rewrite(`$`, "Total,3\n"),
	"capitals":      strings.ToUpper,
	"lost zeros":    rewrite(`\b00(\d+)`, "$1"),
	"decimals":      rewrite(`\b\d{7}\b`, "$0.00"),
	"thousands":     rewrite(`\b(2)(\d{3})(\d{3})\b`, `"$1,$2,$3"`),
	"IDs as text":   rewrite(`\b\d{7}\b`, `"=""$0"""`),
	"Excel's UTF-8": func(file string) string { return "\ufeffsep=,\r\n" + strings.ReplaceAll(file, "\n", "\r\n") },
	"Excel's Unicode": func(file string) string {
		file, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(file, ",", "\t"))
		return file
	},
	"Windows-1252": func(file string) string {
		file, _ = charmap.Windows1252.NewEncoder().String(file)
		return file
	},
}

func TestEveryWayOfSavingGivesTheSamePeopleAndGrades(t *testing.T) {
	const people = "Name,E-mail,Student ID\nJosé,j@x.org,0012345\nLi,a@x.org,2023003\nLi,b@x.org,2023004\n"
	r, dir := newRoom(t), t.TempDir()
	r.make(Plan{Lessons: r.course[:1], Roster: rowsOf("José,j@x.org,0012345|Li,a@x.org,2023003|Li,b@x.org,2023004")})
	flags := []any{r.decode("jose/captures/text.txt"), r.decode("li-2/captures/text.txt")}
	for how, save := range savings {
		file := func(name, content string) string {
			lessontest.Write(t, filepath.Join(dir, name), save(content))
			return filepath.Join(dir, name)
		}
		entries := func(sheet roster.Sheet, err error) []roster.Entry {
			if err != nil {
				t.Errorf("%s: %v", how, err)
			}
			return sheet.Entries
		}
		known, err := loadRegister(r.dir)
		r.must(err)
		want := known.worded()
		if _, err := known.enrol(entries(roster.ReadNames(file("roster", people))), t.Errorf); err != nil || !strings.EqualFold(known.worded(), want) {
			t.Errorf("%s: the roster gives %s, %v", how, known.worded(), err)
		}
		for i, rows := range [][]roster.Entry{
			entries(roster.ReadAnswers(file("answers", fmt.Sprintf("Email address,Flag\nj@x.org,%s\nb@x.org,%s\na@x.org,%[1]s\n", flags...)))),
			entries(roster.ReadAnswers(file("answers", fmt.Sprintf("Student ID,Flag\n0012345,%s\n2023004,%s\n2023003,%[1]s\n", flags...)))),
			entries(roster.ReadCTFd(
				file("submissions", fmt.Sprintf("id,user_id,provided\n1,1,%s\n2,3,%s\n3,2,%[1]s\n", flags...)),
				file("users", "id,name,email\n1,pepe,j@x.org\n2,x,a@x.org\n3,y,b@x.org\n"))),
		} {
			report, err := GradeAnswers(r.dir, r.course, rows)
			if got := scores(report); got != "José 1, Li 0, Li 1, Li (a@x.org)<José text" || err != nil {
				t.Errorf("%s, file %d: %s, %v", how, i, got, err)
			}
		}
	}
}
