package atomicfile

import "os"

// Spool is a temporary file for what is too large to hold in memory.
type Spool struct{ *os.File }

// NewSpool returns an empty Spool.
func NewSpool() (*Spool, error) {
	f, err := os.CreateTemp("", "erskit-")
	if err != nil {
		return nil, &WriteError{Path: "a temporary file", Err: err}
	}
	_ = os.Remove(f.Name()) // at once where the system allows it, so that a kill leaves nothing
	return &Spool{f}, nil
}

// Remove closes the file and leaves nothing of it.
func (s *Spool) Remove() {
	_ = s.Close() // its content is no longer wanted
	_ = os.Remove(s.Name())
}
