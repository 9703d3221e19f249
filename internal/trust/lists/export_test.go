package lists

func JournalSigners() []string { return journalSigners }

// ForgetJournal puts the fingerprints in place of the built-in ones, until restore.
func ForgetJournal(fingerprints ...string) (restore func()) {
	builtIn := journalSigners
	journalSigners = fingerprints
	return func() { journalSigners = builtIn }
}
