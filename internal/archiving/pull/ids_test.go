package pull

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	. "github.com/erskit/erskit/internal/dev/fixture"
)

func TestListsAsPeopleSaveThem(t *testing.T) {
	want := []string{"a-1", "Akte ä,2", "007"}
	utf16 := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()
	for name, content := range map[string]string{
		"lines":               "a-1\nAkte ä,2\n007",
		"untidy lines":        "\ufeff\r\n a-1 \r\n\r\nAkte ä,2\r\n007\r\n\x1a",
		"quoted":              "\"a-1\"\r\"Akte ä,2\"\r\"007\"\r",
		"Windows-1252":        "AOID\r\na-1\r\n\"Akte \xe4,2\"\r\n007\r\n",
		"UTF-16 with tabs":    Must(utf16.String("Name\tAOID\r\nx\ta-1\r\ny\tAkte ä,2\r\nz\t007\r\n")),
		"German Excel":        "sep=;\nID;Archive Object ID;\n1;a-1;\n2;Akte ä,2;\n;;\n3;007;\n",
		"cells like titles":   "AOID;Kind\na-1;ID\nAkte ä,2;POID\n007;letter\n",
		"a note of two lines": "AOID;Note\na-1;\"one\ntwo\"\nAkte ä,2;5\" disk\n007;\"North\" Ltd\n",
		"two files":           "aoid,size\na-1,1\naoid,size\n\"Akte ä,2\",2\n007,3\n",
	} {
		if list, err := ReadList(strings.NewReader(content)); err != nil || !slices.Equal(list.IDs, want) || list.Above+list.Repeats > 0 {
			t.Errorf("%s: %+v, %v", name, list, err)
		}
	}
}

func TestNoLineOfAListIsDroppedInSilence(t *testing.T) {
	if list := Must(ReadList(strings.NewReader("a\nb\nAOID\nc\nC\nc\n"))); list.Above != 2 || list.Repeats != 1 || !slices.Equal(list.IDs, []string{"c", "C"}) {
		t.Errorf("%+v", list)
	}
	for content, says := range map[string]string{
		"":                                  "no ID",
		"AOID\n":                            "no ID",
		"name,aoid\nx,a\ny,\n":              "line 3",
		"aoid\na\nb,c\n":                    "line 3",
		"a\nb\x1b[2J\n":                     "line 2",
		"aoid,name\na,\"North\" Ltd\nb,x\n": "line 2: a cell starts with a quote",
		"aoid,name\na,x\nb,\"North\nc,y\nd,\"z\"\n": "line 3: a cell starts with a quote",
		"PK\x03\x04": "workbook",
	} {
		if _, err := ReadList(strings.NewReader(content)); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%q: %v", content, err)
		}
	}
}
