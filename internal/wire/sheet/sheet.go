// Package sheet reads text and CSV as people and their spreadsheets save them, in
// whichever character set and with whichever delimiter.
package sheet

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
)

// Table is a CSV file whose shape is known.
type Table struct {
	Delimiter rune
	// Header is nil if the file has none.
	Header []string

	text    []byte
	skipped int // lines above the first row
	width   int
}

// Row is a row of a Table.
type Row struct {
	Cells []string
	Line  int
	// TooWide marks a row with text beyond the table's last column.
	TooWide bool
}

// Cell returns the text in a column without the space around it, or "" if the row is shorter.
func (r Row) Cell(column int) string {
	if column >= len(r.Cells) {
		return ""
	}
	return strings.TrimSpace(r.Cells[column])
}

// headerRows is how far down a header is looked for, below any title.
const headerRows = 50

// Read decodes content and finds its header. Without one, it takes the delimiter
// that splits most rows into width cells.
func Read(content []byte, width int, isHeader func(row []string) bool) (Table, error) {
	text, err := Decode(content)
	if err != nil {
		return Table{}, err
	}
	best := Table{Delimiter: ',', text: text, width: width}
	mostFitting := 0
	for _, delimiter := range ",;\t|" {
		t := best
		t.Delimiter = delimiter
		fitting := 0
		rows := t.reader()
		for range headerRows {
			cells, err := rows.Read()
			if err != nil {
				break
			}
			if isHeader(cells) {
				t.Header = cells
				t.width = len(cells)
				t.skipped, _ = rows.FieldPos(0)
				return t, nil
			}
			if (Row{Cells: cells}).fills(width) {
				fitting++
			}
		}
		if fitting > mostFitting {
			best = t
			mostFitting = fitting
		}
	}
	if bytes.HasPrefix(text, []byte("sep=")) { // Excel's own hint
		best.skipped = 1
	}
	return best, nil
}

// fills reports whether the first width cells have text, and the next has none.
func (r Row) fills(width int) bool {
	for column := range width {
		if r.Cell(column) == "" {
			return false
		}
	}
	return r.Cell(width) == ""
}

func (t Table) reader() *csv.Reader {
	r := csv.NewReader(bytes.NewReader(t.text))
	r.Comma = t.Delimiter
	r.FieldsPerRecord = -1
	r.LazyQuotes = true
	r.TrimLeadingSpace = t.Delimiter != '\t'
	return r
}

// Rows yields the rows below the header, but for those that are blank or repeat it.
// It ends after an error.
func (t Table) Rows() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		rows := t.reader()
		for {
			start := rows.InputOffset()
			cells, err := rows.Read()
			if err == io.EOF {
				return
			}
			if err != nil {
				yield(Row{}, err)
				return
			}
			line, _ := rows.FieldPos(0)
			if line <= t.skipped || isBlank(cells) || t.repeatsHeader(cells) {
				continue
			}
			if slices.ContainsFunc(cells, hasSeveralLines) && !t.isWellQuoted(start, rows.InputOffset()) {
				yield(Row{}, fmt.Errorf("line %d: a cell starts with a quote and does not end with one, so it would swallow the lines below; "+
					"quote the whole cell, and double each quote within it", line))
				return
			}
			surplus := cells[min(len(cells), t.width):]
			if !yield(Row{Cells: cells, Line: line, TooWide: !isBlank(surplus)}, nil) {
				return
			}
		}
	}
}

// repeatsHeader reports a row that is left from joining two files.
func (t Table) repeatsHeader(cells []string) bool {
	row := Row{Cells: cells}
	header := Row{Cells: t.Header}
	for column := range max(len(cells), len(t.Header)) {
		if !strings.EqualFold(row.Cell(column), header.Cell(column)) {
			return false
		}
	}
	return true
}

func hasSeveralLines(cell string) bool { return strings.Contains(strings.TrimSpace(cell), "\n") }

// isWellQuoted reports whether the row between the offsets has its quotes as RFC 4180 wants them.
func (t Table) isWellQuoted(start, end int64) bool {
	t.text = t.text[start:end]
	strict := t.reader()
	strict.LazyQuotes = false
	_, err := strict.Read()
	return err == nil
}

func isBlank(cells []string) bool { return strings.TrimSpace(strings.Join(cells, "")) == "" }

// LinesAbove counts those before the header, which Rows leaves out. It is 0 if none has text.
func (t Table) LinesAbove() int {
	lines := bytes.SplitN(t.text, []byte("\n"), max(t.skipped, 1))
	isText := func(line []byte) bool {
		return len(bytes.Trim(line, " \t,;|\"")) > 0 && !bytes.HasPrefix(line, []byte("sep="))
	}
	if !slices.ContainsFunc(lines[:len(lines)-1], isText) {
		return 0
	}
	return t.skipped - 1
}
