package lists

import "time"

func JournalSigners() []string { return journalSigners }

// ForgetJournal puts the fingerprints in place of the built-in ones, until restore.
func ForgetJournal(fingerprints ...string) (restore func()) {
	builtIn := journalSigners
	journalSigners = fingerprints
	return func() { journalSigners = builtIn }
}

// SetFetchTime changes the time that one list may take, until restore.
func SetFetchTime(d time.Duration) (restore func()) {
	usual := fetchTime
	fetchTime = d
	return func() { fetchTime = usual }
}

// SetPauses changes the pause before a second attempt, and that between reminders, until restore.
func SetPauses(first, reminders time.Duration) (restore func()) {
	usualFirst := firstPause
	usualPatience := patience
	firstPause = first
	patience = reminders
	return func() {
		firstPause = usualFirst
		patience = usualPatience
	}
}
