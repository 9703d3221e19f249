package layout

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
	"unicode"

	"github.com/erskit/erskit/internal/wire/sheet"

	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/limits"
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
	table, err := sheet.Read(content, 2, isHeader)
	if err != nil {
		return nil, err
	}
	recordColumn, dataColumn, hasHeader := columns(table.Header)
	if !hasHeader {
		recordColumn = 0
		dataColumn = 1
	}
	m := Map{}
	seen := map[[2]string]bool{}
	for row, err := range table.Rows() {
		if err != nil {
			return nil, err
		}
		if isHeader(row.Cells) { // that of another file, which may spell it otherwise
			continue
		}
		record := pathIn(row.Cell(recordColumn))
		data := pathIn(row.Cell(dataColumn))
		if record == "" || data == "" || row.TooWide {
			return nil, fmt.Errorf("line %d: %.80q is not one record and one data file; start with the header record%cdata, and quote a name that holds %[3]q",
				row.Line, strings.Join(row.Cells, string(table.Delimiter)), table.Delimiter)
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

func isHeader(row []string) bool {
	_, _, ok := columns(row)
	return ok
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

func pathIn(cell string) string {
	if cell == "" {
		return ""
	}
	return path.Clean(strings.ReplaceAll(cell, `\`, "/"))
}

// CSV returns m as a file that ParseMap reads.
func (m Map) CSV() []byte {
	rows := [][]string{{"record", "data"}}
	for _, record := range slices.Sorted(maps.Keys(m)) {
		for _, data := range m[record] {
			row := []string{asText(record), asText(data)}
			if isHeader(row) {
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

// Data returns the row of a record, however the accents in its name are composed.
func (m Map) Data(record string) []string {
	for _, name := range spellings(record) {
		if m[name] != nil {
			return m[name]
		}
	}
	return nil
}
