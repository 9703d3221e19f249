package atomicfile

import "os"

// Spool is a temporary file for what is too large to hold in memory.
type Spool struct{ *os.File }

// NewSpool returns an empty Spool.
func NewSpool() (*Spool, error) { return NewSpoolIn("") }

// Remove closes the file and leaves nothing of it.
func (s *Spool) Remove() {
	_ = s.Close() // its content is no longer wanted
	_ = os.Remove(s.Name())
}
