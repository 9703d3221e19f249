package inventory

import "slices"

// Summary is how a tree compares with its inventory. Its JSON form is stable.
type Summary struct {
	// Place is the inventory's directory. SHA256 is that of its files, joined in the
	// order of their names, and is empty for a run that writes to it.
	Place  string `json:"place"`
	SHA256 string `json:"sha256,omitempty"`
	// Holders counts those that it lists, within the run's shard.
	Holders int `json:"holders"`
	// Came are holders that it does not list. Only verification and comparison look for all.
	Came    Files `json:"came,omitzero"`
	Lost    Files `json:"lost,omitzero"`
	Changed Files `json:"changed,omitzero"`
	Moved   Files `json:"moved,omitzero"`
	// Renewed are holders that have gained a time-stamp which the inventory has not noted.
	Renewed Files `json:"renewed,omitzero"`
}

// Files counts files, and names the first few. Its JSON form is stable.
type Files struct {
	Count    int      `json:"count"`
	Examples []string `json:"examples"`
}

// Count is the files of which one thing has become.
type Count struct {
	What string
	Files
}

// Counts returns those that are not empty.
func (s *Summary) Counts() []Count {
	all := []Count{{"new", s.Came}, {"lost", s.Lost}, {"changed", s.Changed}, {"moved", s.Moved}, {"renewed since", s.Renewed}}
	return slices.DeleteFunc(all, func(c Count) bool { return c.Count == 0 })
}

// Add takes in the summary of another shard, with each name as clip returns it.
func (s *Summary) Add(other *Summary, clip func(string) string) {
	s.Holders += other.Holders
	for sum, part := range map[*Files]Files{&s.Came: other.Came, &s.Lost: other.Lost, &s.Changed: other.Changed, &s.Moved: other.Moved, &s.Renewed: other.Renewed} {
		sum.Count += part.Count
		for _, name := range part.Examples[:min(len(part.Examples), examples-len(sum.Examples))] {
			sum.Examples = append(sum.Examples, clip(name))
		}
	}
}

const examples = 15

func (f *Files) add(name string) {
	f.Count++
	if len(f.Examples) < examples {
		f.Examples = append(f.Examples, name)
	}
}
