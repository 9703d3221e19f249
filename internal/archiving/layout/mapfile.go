package layout

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"maps"
	"path"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/armor"
)

// Map gives the data of records. Its paths are not yet known to be safe.
type Map map[string][]string

// ReadMap is ParseMap for a file.
func ReadMap(system files.System, file string) (Map, error) {
	content, err := limits.ReadFrom(system, file, limits.MapBytes)
	if err != nil {
		return nil, err
	}
	m, err := ParseMap(content)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	return m, nil
}

// ParseMap reads rows of record and data, as spreadsheets save them. Rows with
// the same record make a group.
func ParseMap(content []byte) (Map, error) {
	text, err := decode(content)
	if err != nil {
		return nil, err
	}
	layout := detect(text)
	m := Map{}
	seen := map[[2]string]bool{}
	rows := layout.reader(text)
	for {
		row, err := rows.Read()
		if err == io.EOF {
			break
		}
		if err != nil {
			return nil, err
		}
		line, _ := rows.FieldPos(0)
		if line <= layout.headerLine || strings.TrimSpace(strings.Join(row, "")) == "" {
			continue
		}
		record := cell(row, layout.record)
		data := cell(row, layout.data)
		if _, _, repeatsHeader := columns(row); repeatsHeader {
			continue
		}
		surplus := strings.TrimSpace(strings.Join(row[min(len(row), layout.width):], ""))
		if record == "" || data == "" || surplus != "" {
			return nil, fmt.Errorf("line %d: %.80q is not one record and one data file; start with the header record%cdata, and quote a name that holds %[3]q",
				line, strings.Join(row, string(layout.delimiter)), layout.delimiter)
		}
		if !seen[[2]string{record, data}] {
			seen[[2]string{record, data}] = true
			m[record] = append(m[record], data)
		}
	}
	if len(m) == 0 {
		return nil, errors.New("it has no row of record,data")
	}
	return m, nil
}

// decode returns content as UTF-8 with LF line ends. A wrong guess at the
// character set cannot go unnoticed: the files would not be found.
func decode(content []byte) ([]byte, error) {
	switch {
	case bytes.HasPrefix(content, []byte("PK\x03\x04")):
		return nil, errors.New("it is a workbook: save it as CSV")
	case len(content) < 2 || content[0] >= 0xfe:
	case content[1] == 0:
		content = append([]byte{0xff, 0xfe}, content...)
	case content[0] == 0:
		content = append([]byte{0xfe, 0xff}, content...)
	}
	text := armor.Text(content)
	if !utf8.Valid(text) {
		var err error
		if text, err = charmap.Windows1252.NewDecoder().Bytes(text); err != nil {
			return nil, err
		}
	}
	if bytes.IndexByte(text, 0) >= 0 {
		return nil, errors.New("it is not text: save it as CSV in UTF-8")
	}
	text = bytes.ReplaceAll(bytes.TrimRight(text, "\x1a"), []byte("\r\n"), []byte("\n"))
	return bytes.ReplaceAll(text, []byte("\r"), []byte("\n")), nil
}

// table is the shape of a map file.
type table struct {
	delimiter    rune
	headerLine   int // zero without a header
	record, data int // columns
	width        int
}

func (t table) reader(text []byte) *csv.Reader {
	r := csv.NewReader(bytes.NewReader(text))
	r.Comma = t.delimiter
	r.FieldsPerRecord = -1
	r.LazyQuotes = true
	r.TrimLeadingSpace = t.delimiter != '\t'
	return r
}

// headerRows is how far down a header is looked for, below any title.
const headerRows = 50

// detect finds the header, or else the delimiter that splits most rows in two.
func detect(text []byte) table {
	best := table{delimiter: ',', data: 1, width: 2}
	mostPairs := 0
	for _, delimiter := range ",;\t|" {
		t := table{delimiter: delimiter, data: 1, width: 2}
		pairs := 0
		rows := t.reader(text)
		for range headerRows {
			row, err := rows.Read()
			if err != nil {
				break
			}
			if record, data, ok := columns(row); ok {
				line, _ := rows.FieldPos(0)
				return table{delimiter, line, record, data, len(row)}
			}
			if cell(row, 0) != "" && cell(row, 1) != "" && cell(row, 2) == "" {
				pairs++
			}
		}
		if pairs > mostPairs {
			best = t
			mostPairs = pairs
		}
	}
	if hint := []byte("sep="); bytes.HasPrefix(text, hint) { // Excel's own
		best.headerLine = 1
	}
	return best
}

// columns reports whether row is a header, and where the two columns are.
func columns(row []string) (record, data int, ok bool) {
	named := func(word string) int {
		return slices.IndexFunc(row, func(title string) bool {
			title = strings.ToLower(strings.TrimSpace(title))
			rest, found := strings.CutPrefix(strings.TrimPrefix(title, "evidence "), word)
			return found && slices.Contains([]string{"", "s", "file", "path"}, strings.Trim(rest, " _-"))
		})
	}
	record = named("record")
	data = named("data")
	return record, data, record >= 0 && data >= 0
}

func cell(row []string, column int) string {
	if column >= len(row) || strings.TrimSpace(row[column]) == "" {
		return ""
	}
	return path.Clean(strings.ReplaceAll(strings.TrimSpace(row[column]), `\`, "/"))
}

// CSV returns m as a file that ParseMap reads.
func (m Map) CSV() []byte {
	rows := [][]string{{"record", "data"}}
	for _, record := range slices.Sorted(maps.Keys(m)) {
		for _, data := range m[record] {
			row := []string{asText(record), asText(data)}
			if _, _, likeHeader := columns(row); likeHeader {
				row[0] = "./" + row[0]
			}
			rows = append(rows, row)
		}
	}
	var out bytes.Buffer
	_ = csv.NewWriter(&out).WriteAll(rows) // a buffer does not fail
	return out.Bytes()
}

// asText spells a path so that no spreadsheet takes it for a formula, and no
// reader trims it.
func asText(name string) string {
	if strings.TrimRightFunc(name, unicode.IsSpace) != name {
		name += "/."
	}
	if strings.ContainsAny(name[:1], "=+-@") || strings.TrimLeftFunc(name, unicode.IsSpace) != name {
		return "./" + name
	}
	return name
}
