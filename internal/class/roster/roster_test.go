package roster

import (
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"

	"github.com/iqbook/iqbook/internal/testing/lessontest"
)

func utf16(order unicode.Endianness, mark unicode.BOMPolicy, text string) string {
	encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(text)
	return encoded
}

const both = "Ada Lovelace|José Núñez"

// rosters maps a file to the names in it.
var rosters = map[string]string{
	"Ada Lovelace\nJosé Núñez":                                                                      both,
	"\ufeffNAME\r\nAda Lovelace\r\n\r\nJosé Núñez\r\n":                                              both,
	"Ada\u00a0Lovelace \rJose\u0301  Nu\u0301n\u0303ez\u200b\r":                                     both,
	"name\nAda Lovelace\nJos\xe9 N\xfa\xf1ez\n":                                                     both,
	"sep=;\nId;Full Name\n1;Ada Lovelace\n2;José Núñez\n":                                           both,
	"Radio, day one;;\n;;\nNr;Name;Note\n1;Ada Lovelace;\"a;\nb\"\n;;\n2;José Núñez;x, y\n":         both,
	"Participants\n\nemail,name\na@b.org,Ada Lovelace\n,José Núñez\nTotal,2\n":                      both,
	"Last name,First_Name\nLovelace,Ada\nNúñez,José\n":                                              both,
	"Nom;Prénom\nLovelace;Ada\nNúñez;José\n":                                                        both,
	"Name, Surname\nAda, \"Lovelace\"\nJosé, Núñez\n":                                               both,
	"1,Ada Lovelace,a@b.org\n2,José Núñez,j@b.org\n":                                                both,
	"Ada Lovelace, a@b.org\nJosé Núñez, j@b.org\n":                                                  both,
	"Ada Lovelace,,\nJosé Núñez,,\n":                                                                both,
	"Radio workshop\n\nAda Lovelace\nJosé Núñez\n":                                                  both,
	utf16(unicode.LittleEndian, unicode.UseBOM, "Name\tId\r\nAda Lovelace\t1\r\nJosé Núñez\t2\r\n"): both,
	utf16(unicode.BigEndian, unicode.IgnoreBOM, "Ada Lovelace\nJosé Núñez\n"):                       both,
	"Lovelace, Ada\nKing, Martin, Jr.\n":                                                            "Lovelace, Ada|King, Martin, Jr.",
	"name\nLovelace, Ada\n\"Hopper, Grace\"\n":                                                      "Lovelace, Ada|Hopper, Grace",
	"李雷\nИван Петров\nعلی\u200cرضا\nRobert \"Bob\" Smith\n":                                         "李雷|Иван Петров|علی\u200cرضا|Robert \"Bob\" Smith",
	"Student 1\nStudent 2\n":                                                                        "Student 1|Student 2",
	"../../etc\n=SUM(1,2)\nAda\n":                                                                   "../../etc|=SUM(1,2)|Ada",
}

func TestRostersAreReadAsTheyAreSaved(t *testing.T) {
	for file, want := range rosters {
		sheet, err := parseNames([]byte(file))
		var names []string
		for _, e := range sheet.Entries {
			names = append(names, e.Name)
		}
		if got := strings.Join(names, "|"); got != want || err != nil {
			t.Errorf("%q: got %q, %v", file, got, err)
		}
	}
}

// refused maps a roster to part of its error.
var refused = map[string]string{
	"":                                 "no names",
	"name,email\n":                     "no names",
	"PK\x03\x04\x14\x00":               ".xlsx",
	"José\n\nJOSE\u0301\n":             `line 3: "JOSÉ" is also on line 1`,
	"Lovelace,Ada\nHopper,Grace\n":     "line 1: cannot tell which",
	"Radio workshop\nAda\nGrace\n":     `line 1: "Radio workshop" could be a title`,
	"name,id\nLovelace, Ada,1\n":       "line 2: there are more cells",
	"name,note\nAda,\"oops\nGrace,\n":  "line 2: a cell starts with a quotation mark",
	"name,id\nAda,1\n,2\n":             "line 3: [\"2\"] has no name",
	"name,Name\nAda,Grace\n":           "could each hold the names",
	"Ada\nGrace\nName\nZoe\n":          "line 3: [\"Name\"] looks like the header",
	"Ada,student\nGrace,student\n":     "looks like a heading",
	"Ada\nGrace,g@b.org\nZoe\n":        "line 2: \"Grace,g@b.org\" seems to hold more",
	"José\nZo\xeb\n":                   "line 2: this is not text in one encoding",
	"Ada\n\x1b[31mGrace\n":             "control character",
	"Ada\n..\n":                        "is not a name",
	strings.Repeat("a", longestName+1): "at most",
}

func TestADoubtfulRosterIsRefusedWithItsLine(t *testing.T) {
	for file, phrase := range refused {
		t.Run(phrase, func(t *testing.T) {
			_, err := parseNames([]byte(file))
			lessontest.Fails(t, err, phrase)
		})
	}
}

func TestGuessesAreTold(t *testing.T) {
	sheet, _ := parseNames([]byte("Day one\nname\nZo\xeb\nTotal: 1\n"))
	lessontest.Mentions(t, strings.Join(sheet.Notes, "\n"), "Line 1 was taken for a title: Day one", "Line 4 was taken for a total", "Windows-1252")
}

var answerFiles = map[string]string{
	"Ada L,flag{a}\nAda L,oops\n":                                    "[{1 Ada L [flag{a}]} {2 Ada L [oops]}]",
	"flag{a}\tAda L\n":                                               "[{1 Ada L [flag{a}]}]",
	"Results\nFLAG;Name\n flag{a} ;\"L, Ada\"\n":                     "[{3 L, Ada [flag{a}]}]",
	"Time,First name,Last name,start,Flag 2\n9:00,Ada,L,flag{a},b\n": "[{2 Ada L [flag{a} b]}]",
}

func TestAnswersAreReadAsTheyAreSaved(t *testing.T) {
	for file, want := range answerFiles {
		if sheet, err := parseAnswers([]byte(file)); worded(sheet) != want || err != nil {
			t.Errorf("%q: got %v, %v", file, sheet.Entries, err)
		}
	}
	for file, phrase := range map[string]string{"": "no answers", "Ada\nGrace\n": "a name and a flag", "name,id\nAda,1\n": "no column holds flags"} {
		_, err := parseAnswers([]byte(file))
		lessontest.Fails(t, err, phrase)
	}
}

func FuzzParse(f *testing.F) {
	for _, files := range []map[string]string{rosters, refused, answerFiles} {
		for file := range files {
			f.Add([]byte(file))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		names, _ := parseNames(data)
		answers, _ := parseAnswers(data)
		for _, sheet := range []Sheet{names, answers} {
			line := 0
			for _, e := range sheet.Entries {
				if e.Line <= line || !utf8.ValidString(e.Name) || strings.ContainsAny(e.Name, "\t\r\n") || e.Name != strings.TrimSpace(e.Name) {
					t.Fatalf("after line %d: %#v", line, e)
				}
				line = e.Line
			}
		}
	})
}
