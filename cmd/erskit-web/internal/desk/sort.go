package desk

import (
	"context"
	"errors"
	"slices"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/verify"
)

// Sorted is the role that a file was given, and why, if that may surprise.
type Sorted struct {
	Role Role   `json:"role"`
	Note string `json:"note,omitempty"`
}

const (
	noteSecondProof = "This is evidence too, but one piece is checked at a time."
	noteWithin      = "This holds certificates among other things, as a signature or a bundle does. Say what it is, if it is needed."
	noteNotChosen   = "This is not trusted, because you have chosen whom to trust yourself."
)

// inspected is a file with what the library says of it.
type inspected struct {
	File
	// description is nil unless the file holds evidence.
	description *verify.Description
}

// standsApart reports whether the file is evidence whose data is in other files.
func (f inspected) standsApart() bool {
	return f.description != nil && len(f.description.Embedded) == 0
}

// isEvidence counts a damaged record too, which is known by its name.
func (f inspected) isEvidence() bool {
	_, namedAsRecord := layout.Stem(f.Name)
	return f.description != nil || namedAsRecord
}

// covers reports whether other is the data of f, which then it is whatever else it may be.
func (f inspected) covers(ctx context.Context, other File) bool {
	if !f.standsApart() {
		return false
	}
	if other.Name != f.Name && other.Name == layout.RecordStem(f.Name) {
		return true
	}
	report, err := judge(ctx, inputOf(f.File, other), nil)
	return err == nil && report.Verdict.Good()
}

// Sort gives a role to each file that has none, and returns the roles of all.
func Sort(ctx context.Context, given []File) []Sorted {
	all := make([]inspected, len(given))
	for i, file := range given {
		all[i].File = file
		if file.Role == Unsorted || file.Role == Proof {
			all[i].description, _ = erskit.Inspect(inputOf(file)) // most files are no evidence
		}
	}
	var proof inspected
	if at := chooseProof(ctx, all); at >= 0 {
		all[at].Role = Proof
		proof = all[at]
	}
	hasChosenTrust := withRole(given, Trust) != nil
	sorted := make([]Sorted, len(all))
	for i, file := range all {
		sorted[i].Role = file.Role
		if file.Role != Unsorted {
			continue
		}
		sorted[i] = sortBeside(ctx, proof, file)
		if sorted[i].Role == Trust && hasChosenTrust {
			sorted[i] = distrusted(file.File)
		}
	}
	return sorted
}

// distrusted keeps what came with the evidence from adding to the trust that the user chose.
func distrusted(file File) Sorted {
	if isTrustedList(file) {
		return Sorted{Unused, noteNotChosen}
	}
	return Sorted{Validation, noteNotChosen}
}

// chooseProof returns the index of the file to verify, or -1. A record goes before
// a container, since it may be the record of that container.
func chooseProof(ctx context.Context, all []inspected) int {
	chosen := slices.IndexFunc(all, func(f inspected) bool { return f.Role == Proof })
	if chosen >= 0 {
		return chosen
	}
	for i, file := range all {
		switch {
		case file.Role != Unsorted || !file.isEvidence():
		case chosen < 0, file.rank() > all[chosen].rank():
			chosen = i
		case all[chosen].standsApart() && file.covers(ctx, all[chosen].File):
			chosen = i
		}
	}
	return chosen
}

func (f inspected) rank() int {
	switch {
	case f.standsApart():
		return 2
	case f.description != nil:
		return 1
	}
	return 0
}

func sortBeside(ctx context.Context, proof, file inspected) Sorted {
	sorted := sortAlone(file)
	mayBePackage := proof.standsApart() && file.description != nil && !file.standsApart()
	if sorted.Role == Data || mayBePackage || proof.covers(ctx, file.File) {
		return Sorted{Role: Data}
	}
	return sorted
}

func sortAlone(file inspected) Sorted {
	if file.isEvidence() {
		return Sorted{Unused, noteSecondProof}
	}
	content, err := readSmall(file.File)
	if err != nil {
		return Sorted{Role: Data}
	}
	certificates, err := verify.ReadCertificates(content)
	switch {
	case err == nil && !holdsOnly(content, certificates):
		return Sorted{Unused, noteWithin}
	case err == nil, errors.Is(err, verify.ErrTrustedList):
		return Sorted{Role: Trust}
	}
	if _, err := verify.ReadValidation(content); err == nil {
		return Sorted{Role: Validation}
	}
	return Sorted{Role: Data}
}

// packageFirst moves to the front the file whose objects the proof is for, if there
// is one. The library looks for it there, and files are dropped in any order.
func packageFirst(proof File, data []File) []File {
	if len(data) < 2 {
		return data
	}
	at := slices.IndexFunc(data, func(file File) bool {
		_, err := erskit.Inspect(inputOf(proof, file))
		return err == nil
	})
	if at <= 0 {
		return data
	}
	return slices.Concat(data[at:at+1], data[:at], data[at+1:])
}
