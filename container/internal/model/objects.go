package model

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/erskit/erskit/ers"
)

// Data returns each of the record's objects in the reading that its first
// time-stamp lists, or else in the standard one. These are what to renew, seal
// or extract.
func (r Record) Data() (data []*ers.Object, err error) {
	for _, object := range r.Objects {
		covered, err := object.coveredBy(r.Record)
		if err != nil {
			return nil, err
		}
		data = append(data, covered)
	}
	return data, nil
}

func (o Object) coveredBy(record *ers.Record) (*ers.Object, error) {
	if record == nil || len(o.Variants) == 0 {
		return o.Data, nil
	}
	listed, err := ListedReading(o, record)
	return cmp.Or(listed, o.Data), err
}

// ListedReading returns the reading of o that the record's first time-stamp lists, or nil.
func ListedReading(o Object, record *ers.Record) (*ers.Object, error) {
	initial := record.Initial()
	if !initial.Hash.Known() {
		return nil, nil
	}
	for _, v := range append([]Variant{{Data: o.Data}}, o.Variants...) {
		digest, err := v.Data.Digest(ers.Form{Hash: initial.Hash})
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(initial.Leaves(), func(leaf []byte) bool { return bytes.Equal(leaf, digest) }) {
			return v.Data, nil
		}
	}
	return nil, nil
}

// Copies splits given data into the names of what equals one of the container's
// own objects, and the rest.
func Copies(given []*ers.Object, own ...*ers.Object) (copies []string, others []*ers.Object, err error) {
	for _, object := range given {
		same, err := equalsAny(object, own)
		switch {
		case err != nil:
			return nil, nil, err
		case same:
			copies = append(copies, object.Name)
		default:
			others = append(others, object)
		}
	}
	return copies, others, nil
}

func equalsAny(object *ers.Object, own []*ers.Object) (bool, error) {
	form := ers.Form{Hash: ers.SHA256}
	digest, err := object.Digest(form)
	if errors.Is(err, ers.ErrNoDigest) {
		return false, nil
	}
	return slices.ContainsFunc(own, func(o *ers.Object) bool {
		other, err := o.Digest(form) // a failure is met again when the object is judged
		return err == nil && bytes.Equal(digest, other)
	}), err
}

// Watch is ers.Object.Watch for all the objects of all records.
func (c *Contents) Watch(ctx context.Context) (stop func()) {
	var stops []func()
	for _, r := range c.Records {
		for _, object := range slices.Concat(r.Objects, r.Listed) {
			stops = append(stops, object.Data.Watch(ctx))
			for _, member := range object.Members {
				stops = append(stops, member.Watch(ctx))
			}
			for _, variant := range object.Variants {
				stops = append(stops, variant.Data.Watch(ctx))
			}
		}
	}
	return func() {
		for _, stop := range slices.Backward(stops) {
			stop()
		}
	}
}

// HasForeignHash reports whether a record that must be Whole lists more than its
// objects, for the sake of a source within it.
func (r Record) HasForeignHash() bool {
	if !r.Whole || r.Record == nil || r.Record.Source() == nil {
		return false
	}
	return len(r.Record.Initial().Leaves()) > len(r.Objects)+len(r.Missing)
}

// CoveredFiles names what the record covers of each of Files.
func (r Record) CoveredFiles() (names []string) {
	for _, name := range r.Files {
		if slices.Contains(r.Excerpted, name) {
			name = "a part of " + name
		}
		names = append(names, name)
	}
	return names
}
