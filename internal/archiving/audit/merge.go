package audit

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/sheet"
	"github.com/erskit/erskit/verify"
)

// result is a line of JSON from any of the activities.
type result struct {
	verify.Report
	Method      *string     `json:"method"`
	AOID        string      `json:"aoid"`
	Output      string      `json:"output"`
	Outcome     string      `json:"outcome"`
	Counterpart string      `json:"counterpart"`
	RecordsOnly bool        `json:"recordsOnly"`
	File        string      `json:"file"`
	Kind        layout.Kind `json:"kind"`
	Reason      string      `json:"reason"`
	Error       string      `json:"error"`
	Proof       *Proof      `json:"proof"`
	Job         string      `json:"job"`
	Run         *Run        `json:"run"`
	// End stands for Run where not all files were listed.
	End *Run `json:"end"`
}

// migrationMethods tell a migration's results from those of creation and renewal.
var migrationMethods = []string{"direct", "carried", "sealed", "restored", "kept"}

// ErrNotResult reports a line that no run over an archive printed.
var ErrNotResult = errors.New("it is not the JSON result of a verification, a migration, a pull or a comparison of directories")

func (line *result) row() (Row, error) {
	row := Row{
		File:      layout.File{Path: line.Record, Kind: cmp.Or(line.Kind, layout.Record)},
		ExistedAt: line.ExistedAt, Proof: *cmp.Or(line.Proof, &Proof{RenewBy: line.RenewBy}), Findings: line.Findings,
	}
	failed := line.Method != nil && *line.Method == ""
	pulled := line.Method != nil && line.AOID != ""
	migrated := line.Method != nil && slices.Contains(migrationMethods, *line.Method)
	switch {
	case line.File != "" && line.Kind != "":
		return Row{File: layout.File{Path: line.File, Kind: line.Kind, Reason: line.Reason}, RecordsOnly: line.RecordsOnly}, nil
	case line.Record == "":
		return row, ErrNotResult
	case line.Outcome != "":
		row.Activity = Compare
		row.Outcome = line.Outcome
		row.Counterpart = line.Counterpart
		row.Problem = line.Reason
		row.RecordsOnly = line.RecordsOnly
	case failed, migrated, pulled:
		row.Activity = Migrate
		if pulled {
			row.Activity = Pull
			row.Kind = layout.Container
		}
		row.Outcome = cmp.Or(*line.Method, Failed)
		row.Counterpart = line.Output
		row.Problem = line.Error
	case line.Verdict != "":
		return Verified(cmp.Or(line.Kind, kindOf(&line.Report)), &line.Report, line.Error), nil
	default:
		return row, ErrNotResult
	}
	return row, nil
}

// Merger feeds a Report from the JSON that runs have printed.
type Merger struct {
	// Essentials, if set, returns a Run's Line without the words that change no result.
	Essentials func(line string) string
	Report     *Report
	inputs     []*input
}

// input is one file, which is taken for one run unless it says otherwise.
type input struct {
	name     string
	activity Activity // of its last row
	runs     []Run
	// open marks lines of a run that lists all files, with no last line yet.
	open bool
	keys shardKeys
	// unclaimed is, for each job, the lines that were read less those that its runs say they printed.
	unclaimed map[string]int
}

// Read takes in one file. Its errors name the file and the line.
func (m *Merger) Read(name string, content io.Reader) error {
	in := &input{name: name}
	m.inputs = append(m.inputs, in)
	lines := bufio.NewScanner(sheet.NewReader(content))
	lines.Buffer(nil, limits.ResultLineBytes)
	var waiting []Row // files that come before the first row that shows the activity
	for number := 1; lines.Scan(); number++ {
		text, err := sheet.Decode(lines.Bytes())
		if err != nil {
			return fmt.Errorf("%s: line %d: %w", name, number, ErrNotResult)
		}
		text = bytes.TrimSpace(text)
		if len(text) == 0 {
			continue
		}
		var line result
		if err := json.Unmarshal(text, &line); err != nil {
			if text[0] == '{' && !json.Valid(text) {
				return fmt.Errorf("%s: line %d is damaged or cut short; if its run was killed, run it again", name, number)
			}
			return fmt.Errorf("%s: line %d: %w", name, number, ErrNotResult)
		}
		line.Run = cmp.Or(line.Run, line.End)
		if line.Run != nil && line.Run.Format > Format {
			return fmt.Errorf("%s: line %d: these results are of format %d, and this release reads format %d; use a later release", name, number, line.Run.Format, Format)
		}
		if run := line.Run; run != nil && line.Record+line.File == "" && run.Activity.IsKnown() { // a shard with no file
			m.note(in, &Row{}, &line)
			m.Report.AddRun(*run)
			continue
		}
		row, err := line.row()
		if err != nil || line.Run != nil && !line.Run.Activity.IsKnown() {
			return fmt.Errorf("%s: line %d: %w", name, number, ErrNotResult)
		}
		m.note(in, &row, &line)
		waiting = append(waiting, row)
		if in.activity != "" || len(waiting) == mostWaiting {
			waiting = m.add(in, waiting)
		}
		if line.Run != nil {
			m.Report.AddRun(*line.Run)
		}
	}
	m.add(in, waiting)
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("%s: %w", name, limits.Exceeded("bytes in a line of results", limits.ResultLineBytes))
	}
	return lines.Err()
}

const mostWaiting = 10_000

func (m *Merger) add(in *input, rows []Row) []Row {
	for _, row := range rows {
		row.Activity = in.activity
		m.Report.Add(row)
	}
	return rows[:0]
}

func (m *Merger) note(in *input, row *Row, line *result) {
	in.activity = cmp.Or(row.Activity, in.activity)
	switch {
	case line.Job != "":
		in.count(line.Job, 1)
	case row.Outcome == "":
		in.open = true
	case row.Kind == layout.Record && row.Outcome != Extra: // an extra one has another root
		in.keys.add(row.Path)
	}
	if run := line.Run; run != nil {
		in.count(run.Job, -run.Lines)
		in.activity = run.Activity
		in.open = false
		in.runs = append(in.runs, Run{Activity: run.Activity, Job: m.jobOf(run), Shard: run.Shard, Exit: run.Exit})
	}
}

func (in *input) count(job string, lines int) {
	if in.unclaimed == nil {
		in.unclaimed = map[string]int{}
	}
	in.unclaimed[job] += lines
}
