// Package claims answers one question: does a file prove all that another does?
// That is the same objects under the same names, from the same time, for at least
// as long, with the same bytes around them. The guard and every comparison ask it here.
package claims

import (
	"fmt"
	"time"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
)

// File is what one file claims. Whether that holds is for the verifier to say.
type File struct {
	// Name is what a sentence calls the file, such as "the source".
	Name   string
	Proofs []Proof
	// Frame, if set, returns all of a container outside its records.
	Frame func() []*ers.Object
	// Obstacle says why the file does not verify, if it does not, and Invalid
	// whether something is provably wrong with it.
	Obstacle string
	Invalid  bool
	// TakenOver tells that a record which covers the file makes it last as long as it does.
	TakenOver bool
}

// Proof is a record with its objects.
type Proof struct {
	container.Record
	// Until is when it must be renewed, or zero if that is not known.
	Until time.Time
}

// Kind is what is lost. The later kinds are graver.
type Kind int

// The kinds of loss.
const (
	Nothing Kind = iota
	// Evidence is a time-stamp or an attribute that is left behind, or time that is
	// cut off a proof which can still be renewed at leisure. All is still proved.
	Evidence
	// Redated is a date that gives way to an earlier one.
	Redated
	Lifetime
	Frame
	Unchecked // it could be shown only with the data
	Date
	Objects
)

// Loss is the gravest thing that a second file lacks of a first.
type Loss struct {
	Kind Kind
	// What is a sentence about it.
	What string
	// LeftBehind names each piece of evidence that only the first file has.
	LeftBehind []string
}

// Weakens reports whether less is provable with the second file alone.
func (l Loss) Weakens() bool { return l.Kind > Evidence }

func (l *Loss) note(kind Kind, format string, args ...any) {
	if kind > l.Kind {
		l.Kind = kind
		l.What = fmt.Sprintf(format, args...)
	}
}

// Lost returns what second lacks of first. The error is about an object that cannot be read.
func Lost(first, second File) (Loss, error) { return newComparison(first, second).lost() }

func newComparison(first, second File) *comparison {
	return &comparison{first: first, second: second, ours: proofsOf(first), theirs: proofsOf(second), now: time.Now()}
}

func (c *comparison) lost() (Loss, error) {
	for _, proof := range c.ours {
		if err := c.compareProof(proof); err != nil {
			return Loss{}, err
		}
	}
	if len(c.LeftBehind) > 0 {
		c.note(Evidence, "%s lacks %s", c.second.Name, c.LeftBehind[0])
	}
	if c.second.Invalid && !c.first.Invalid {
		c.note(Objects, "%s is invalid", c.second.Name)
	}
	if c.Kind >= Frame {
		return c.Loss, nil
	}
	err := c.compareFrames()
	return c.Loss, err
}

// Verdict converts to the fields of verify.Comparison that have these names.
type Verdict struct {
	SameData, SameTime bool
	// Reason is empty if the first file could be thrown away.
	Reason                    string
	OnlyInFirst, OnlyInSecond []string
	// Warning tells of a loss that leaves all provable.
	Warning string
}

// Compare is Lost for two files that must both verify.
func Compare(first, second File) (Verdict, error) {
	c := newComparison(first, second)
	lost, err := c.lost()
	if err != nil {
		return Verdict{}, err
	}
	v := Verdict{OnlyInFirst: append([]string{}, lost.LeftBehind...), OnlyInSecond: []string{}}
	for _, proof := range c.theirs {
		v.OnlyInSecond = append(v.OnlyInSecond, proof.lackedBy(c.ours)...)
	}
	eitherInvalid := first.Invalid || second.Invalid
	v.SameData = !eitherInvalid && lost.Kind != Objects
	v.SameTime = !eitherInvalid && lost.Kind != Date && lost.Kind != Redated && earliest(c.ours).Equal(earliest(c.theirs))
	switch {
	case first.Obstacle != "":
		v.Reason = first.Name + " is " + first.Obstacle
	case second.Obstacle != "":
		v.Reason = second.Name + " is " + second.Obstacle
	case lost.Weakens():
		v.Reason = lost.What
	default:
		v.Warning = lost.What
	}
	return v, nil
}
