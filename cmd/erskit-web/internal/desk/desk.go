// Package desk is what the page does with the files that it is given: it sorts
// them, has the library judge them, and puts the result in everyday words. It knows
// nothing of the browser, and leaves the reading of evidence to the library.
package desk

import "io"

// Role is what a file is used for.
type Role string

// The roles. The page's menus have the same values.
const (
	Unsorted   Role = ""
	Proof      Role = "proof"      // a record or a container
	Data       Role = "data"       // what the proof is for
	Trust      Role = "trust"      // trusted certificates, or a trusted list
	Validation Role = "validation" // certificates and revocation data that are not trusted by themselves
	Unused     Role = "unused"
)

// File is one that the user has given.
type File struct {
	Name string
	Size int64
	// Content is never asked for bytes beyond Size.
	Content io.ReaderAt
	Role    Role
}

func withRole(given []File, role Role) (found []File) {
	for _, file := range given {
		if file.Role == role {
			found = append(found, file)
		}
	}
	return found
}
