package audit

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// jobOf is equal for the shards of one job. Early releases did not name it.
func (m *Merger) jobOf(run *Run) string {
	line := run.Line
	if m.Essentials != nil {
		line = m.Essentials(line)
	}
	return cmp.Or(run.Job, run.Directory+"\x00"+line)
}

// checkEnded notes each input whose runs are not there in full.
func (m *Merger) checkEnded() {
	anyLabelled := slices.ContainsFunc(m.inputs, func(in *input) bool { return in.runs != nil || in.unclaimed != nil })
	for _, in := range m.inputs {
		surplus := slices.Collect(maps.Values(in.unclaimed))
		switch {
		case in.open, slices.ContainsFunc(surplus, func(lines int) bool { return lines > 0 }):
			m.Report.AddGap(in.name + " is of a run that did not end")
		case slices.ContainsFunc(surplus, func(lines int) bool { return lines < 0 }):
			m.Report.AddGap(in.name + " lacks lines that its run printed")
		case in.activity == "" && anyLabelled:
			m.Report.AddGap(in.name + " is empty, and may be of a run that did not end")
		}
	}
}

// checkExits notes a run that failed for a reason that nothing else shows.
func (m *Merger) checkExits() {
	if m.Report.Worst() != Good || len(m.Report.gaps) > 0 {
		return
	}
	for _, in := range m.inputs {
		for _, run := range in.runs {
			if run.Exit != 0 {
				m.Report.AddGap(fmt.Sprintf("%s is of a run that failed with exit code %d", in.name, run.Exit))
			}
		}
	}
}

// noteMixedJobs says why shards that seem to be there do not count.
func (m *Merger) noteMixedJobs(activity Activity) {
	var names []string
	seen := map[string]bool{}
	for _, in := range m.inputs {
		for _, run := range in.runs {
			if run.Activity == activity && run.Shard != "" && !seen[run.Job] {
				seen[run.Job] = true
				names = append(names, in.name)
			}
		}
	}
	if len(names) > 1 {
		m.Report.AddGap(strings.Join(names, " and ") + " are shards of different jobs, with other directories or options")
	}
}
