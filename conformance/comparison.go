package conformance

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"
)

// Comparison sets the reports of several implementations side by side. They
// need not have run the same vectors.
type Comparison []*Report

// comparedArea has one count, and in each row one result, for each report.
type comparedArea struct {
	Name   string
	Counts []AreaCount
	// Rows are the vectors that someone was judged on and did not plainly pass.
	Rows []comparedVector
}

type comparedVector struct {
	Result // any of them, for the description
	Cells  []Result
}

func (c Comparison) areas() (areas []comparedArea) {
	rows := map[string]comparedVector{}
	for i, report := range c {
		for _, r := range report.Results {
			if _, known := rows[r.ID]; !known {
				rows[r.ID] = comparedVector{r, make([]Result, len(c))}
			}
			rows[r.ID].Cells[i] = r
		}
	}
	byArea := func(a, b comparedVector) int { return cmp.Or(cmp.Compare(a.area(), b.area()), cmp.Compare(a.ID, b.ID)) }
	for _, row := range slices.SortedFunc(maps.Values(rows), byArea) {
		if len(areas) == 0 || areas[len(areas)-1].Name != row.area() {
			areas = append(areas, comparedArea{Name: row.area(), Counts: make([]AreaCount, len(c))})
		}
		area := &areas[len(areas)-1]
		for i, cell := range row.Cells {
			area.Counts[i].add(cell)
		}
		if slices.ContainsFunc(row.Cells, func(r Result) bool { return r.Kind != "" && r.Kind != Unsupported }) {
			area.Rows = append(area.Rows, row)
		}
	}
	return areas
}

// WriteTable writes, for a terminal, how many vectors of each area each
// implementation passed, of those that it was judged on.
func (c Comparison) WriteTable(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	row := []string{"AREA"}
	for _, report := range c {
		row = append(row, report.Subject)
	}
	fmt.Fprintln(table, strings.Join(row, "\t"))
	for _, area := range c.areas() {
		row = []string{area.Name}
		for _, count := range area.Counts {
			row = append(row, count.score())
		}
		fmt.Fprintln(table, strings.Join(row, "\t"))
	}
	fmt.Fprintln(table)
	for _, report := range c {
		fmt.Fprintf(table, "%s: %s\n", report.Subject, report.Summary())
	}
	return table.Flush()
}
