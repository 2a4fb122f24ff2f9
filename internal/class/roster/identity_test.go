package roster

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/iqbook/iqbook/internal/testing/lessontest"
)

// worded leaves out what an entry lacks.
func worded(sheet Sheet) string {
	var entries []string
	for _, e := range sheet.Entries {
		entries = append(entries, "{"+Tidy(fmt.Sprintln(e.Line, e.Name, e.Email, e.ID, e.Flags))+"}")
	}
	return fmt.Sprint(entries)
}

// exports maps a roster, laid out as some program exports it, to its people.
var exports = map[string]string{
	// Canvas
	"Student,ID,SIS User ID,SIS Login ID,Section,Quiz (501),Current Score\n,,,,,Manual Posting,\n    Points Possible,,,,,10.00,(read only)\n" +
		"\"Lovelace, Ada\",48101,00123,ada@example.org,A,9,90\n\"Student, Test\",48102,,0a1b2c3d,A,,\n": "[{4 Lovelace, Ada ada@example.org 00123 []}]",
	"Student,ID,SIS User ID,SIS Login ID\nPoints Possible,,,\nAda,48101,,alovelace\n": "[{3 Ada 48101 []}]",
	// Moodle
	"\"First name\",Surname,\"ID number\",Institution,Department,\"Email address\",\"Course total\"\nAda,Lovelace,0042,,,ada@example.org,-\nOverall average,,,,,,5\n": "[{2 Ada Lovelace ada@example.org 0042 []}]",
	// Blackboard
	"Last Name\tFirst Name\tUsername\tStudent ID\tAvailability\nLovelace\tAda\talove\tM0109\tYes\nByron_PreviewUser\tAnne\tab_previewuser\t\tYes\n": "[{2 Ada Lovelace M0109 []}]",
	"Last Name,First Name,Username,Student ID\nLovelace,Ada,alove,\n":                                                                               "[{2 Ada Lovelace alove []}]",
	// Google Forms
	"Timestamp,Username,Your name,What is your student ID?\n2026/01/05 9:00:00 AM GMT,ada@example.org,Ada,'007\n": "[{2 Ada ada@example.org 007 []}]",

	"Ada,ada@example.org,001234\n":                                       "[{1 Ada ada@example.org 001234 []}]",
	"name,contact,id\nAda,Ada L <ada@example.org>,\"=\"\"007\"\"\"\n":    "[{2 Ada ada@example.org 007 []}]",
	"name,e-mail\nLi Wei,a@example.org\nLi Wei,b@example.org\nAda,n/a\n": "[{2 Li Wei a@example.org []} {3 Li Wei b@example.org []} {4 Ada []}]",
	"name,id\nLi Wei,1001\nLi Wei,1002\n":                                "[{2 Li Wei 1001 []} {3 Li Wei 1002 []}]",
	"Student,ID\nTest Student,48102\nAda,48101\n":                        "[{3 Ada 48101 []}]",
	"Test Student,2026\n":                                                "[{1 Test Student []}]",
	"name,Tutor's e-mail\nAda,tutor@example.org\n":                       "[{2 Ada []}]",
	"Points Possible\nAda\n":                                             "[{2 Ada []}]",
}

func TestAddressesAndIDsAreKeptAndAGradebooksRowsAreNot(t *testing.T) {
	for file, want := range exports {
		if sheet, err := parseNames([]byte(file)); worded(sheet) != want || err != nil {
			t.Errorf("%q: got %s, %v", file, worded(sheet), err)
		}
	}
}

func TestWhatIdentifiesNoOneIsLeftOutAndTold(t *testing.T) {
	sheet, err := parseNames([]byte("name,email,id\nAda,home@example.org,1.23457E+11\nBob,HOME@example.org,042\nCy,cy at home,42\n"))
	if got := worded(sheet); got != "[{2 Ada []} {3 Bob []} {4 Cy []}]" || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
	lessontest.Mentions(t, strings.Join(sheet.Notes, "\n"), "rounded the ID 1.23457E+11", `Lines 2 and 3 both have "home@example.org"`, `Lines 3 and 4 both have "042"`, `"cy at home" is not`)
	for _, rows := range []string{"Ada,a@example.org,1\nAda,A@example.org,2", "Ada,a@example.org,\nAda,,", "Ada,,07\nAda,,7", "Ada,a@example.org,\nAda,b@example.org,\nBob,b@example.org,"} {
		_, err := parseNames([]byte("name,email,id\n" + rows))
		lessontest.Fails(t, err, `line 3: "Ada" is also on line 2`)
	}
}

func TestAnIDIsTheSameHoweverASpreadsheetShowsIt(t *testing.T) {
	for _, shown := range []string{"001234567", "1234567.0", "1234567,00", "1,234,567", "1.234.567", "1 234 567", "1'234'567", "1,234,567.00"} {
		if got := IDKey(shown); got != "1234567" {
			t.Errorf("%s gives %s", shown, got)
		}
	}
	if IDKey("12.5") == IDKey("125") || IDKey("A01") == IDKey("A1") || IDKey("a01") != IDKey("A01") {
		t.Error("other IDs must differ in all but case")
	}
}

func TestAnAnswerNeedsOnlyAnAddressOrAnID(t *testing.T) {
	for file, want := range map[string]string{
		"Timestamp,Email Address,Flag\n1/5/2026,ada@example.org,flag{a}\n": "[{2 ada@example.org [flag{a}]}]",
		"Student ID;flag\n0042;flag{a}\n":                                  "[{2 0042 [flag{a}]}]",
		"ada@example.org,flag{a}\n":                                        "[{1 ada@example.org [flag{a}]}]",
		"flag{a}\t001234\n":                                                "[{1 001234 [flag{a}]}]",
	} {
		if sheet, err := parseAnswers([]byte(file)); worded(sheet) != want || err != nil {
			t.Errorf("%q: got %s, %v", file, worded(sheet), err)
		}
	}
}

func TestAnswersWithNoFlagAtAllAreTold(t *testing.T) {
	plain, _ := parseAnswers([]byte("email,flag\nada@example.org,\n"))
	heading, _, _ := strings.Cut(ctfdSubmissions, "\n")
	ctfd, _ := parseSubmissions([]byte(heading), nil)
	for _, sheet := range []Sheet{plain, ctfd} {
		lessontest.Mentions(t, fmt.Sprint(sheet.Notes), "No row has a flag")
	}
}

const (
	ctfdUsers = "id,oauth_id,name,password,email,type,secret,website,affiliation,country,hidden,banned,verified,team_id,created\n" +
		"1,,admin,x,root@example.org,admin,,,,,True,False,False,,2026-01-05 08:00:00.1\n2,,~*~,x,ada@example.org,user,,,,,False,False,False,,2026-01-05 08:00:00.1\n"
	ctfdSubmissions = "id,challenge_id,user_id,team_id,ip,provided,type,date\n1,1,2,,192.0.2.1,flag{a},correct,2026-01-05 09:30:00.123456\n2,1,9,,192.0.2.1,what,incorrect,\n"
)

func TestCTFdsSubmissionsAreReadWithItsUsers(t *testing.T) {
	t.Chdir(t.TempDir())
	lessontest.Write(t, "users.csv", ctfdUsers)
	lessontest.Write(t, "submissions.csv", ctfdSubmissions)
	sheet, err := ReadCTFd("submissions.csv", "users.csv")
	if err != nil {
		t.Fatal(err)
	}
	lessontest.Mentions(t, fmt.Sprint(worded(sheet), sheet.Notes, sheet.Entries[0].Time),
		"[{2 ~*~ ada@example.org [flag{a}]} {3 CTFd's user 9 [what]}]", "user 9 is not in the table", "2026-01-05 09:30:00.123456 +0000 UTC")
	if _, err := ReadAnswers("submissions.csv"); !errors.Is(err, ErrNeedsUsers) {
		t.Errorf("without the users: %v", err)
	}
	_, err = ReadCTFd("users.csv", "submissions.csv")
	lessontest.Fails(t, err, `submissions.csv: this is not CTFd's table "users"`)
	_, err = ReadCTFd("users.csv", "users.csv")
	lessontest.Fails(t, err, `not CTFd's table "submissions"`)
}

func FuzzCTFd(f *testing.F) {
	for file := range exports {
		f.Add([]byte(file), []byte(ctfdSubmissions))
	}
	f.Add([]byte(ctfdUsers), []byte(ctfdSubmissions))
	f.Fuzz(func(t *testing.T, users, submissions []byte) {
		byNumber, _, _ := parseUsers(users)
		sheet, _ := parseSubmissions(submissions, byNumber)
		for _, e := range sheet.Entries {
			if len(e.Flags) > 1 || e.Email != Address(e.Email) {
				t.Fatalf("%#v", e)
			}
		}
	})
}
