package model

import (
	"errors"
	"fmt"
	"slices"

	"github.com/erskit/erskit/asn1ers/cms"
)

// ErrFrozen reports an edit of a record that something else covers.
var ErrFrozen = errors.New("the record is frozen")

// Check returns why the edits are not allowed, if so. Every Splice begins with it.
func Check(contents *Contents, edits []Edit) error {
	replaced := map[int]bool{}
	for _, e := range edits {
		if e.Index < 0 || e.Index >= len(contents.Records) || e.Record == nil {
			return fmt.Errorf("an edit needs a record, and one of the container's %d places", len(contents.Records))
		}
		switch place := contents.Records[e.Index]; {
		case !slices.Contains(place.Syntaxes, e.Record.Syntax):
			return fmt.Errorf("%s: %w: %s cannot hold the syntax %s there", place.Name, ErrNoRoom, contents.Kind, e.Record.Syntax)
		case e.Beside && !place.Beside:
			return fmt.Errorf("%s: %w: %s allows no second one beside it", place.Name, ErrNoRoom, contents.Kind)
		case e.Beside:
		case place.Frozen != "":
			return fmt.Errorf("%s: %w: %s", place.Name, ErrFrozen, place.Frozen)
		case replaced[e.Index]:
			return fmt.Errorf("%s cannot be replaced twice", place.Name)
		default:
			replaced[e.Index] = true
		}
	}
	return nil
}

// ErrNoRecord reports a container that holds no record.
var ErrNoRecord = errors.New("holds no evidence record")

// Err returns an error that wraps ErrNoRecord if c has no record, and otherwise nil.
func (c *Contents) Err() error {
	switch {
	case len(c.Records) > 0:
		return nil
	case c.Format == CMS:
		return NoRecord(cms.ErrNoRecord)
	case c.lack != nil:
		return NoRecord(c.lack)
	}
	return fmt.Errorf("the %s container %w", c.Kind, ErrNoRecord)
}

// NoRecord returns an error with the text of cause, which is ErrNoRecord too.
func NoRecord(cause error) error { return noRecord{cause} }

type noRecord struct{ error }

func (e noRecord) Unwrap() []error { return []error{e.error, ErrNoRecord} }

// ErrNoRoom reports a record that the format has no place for.
var ErrNoRoom = errors.New("there is no room for the record")

// Lacks gives the reason that Err tells if c has no record.
func Lacks(c *Contents, reason error) { c.lack = reason }
