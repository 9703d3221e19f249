package claims

import (
	"errors"
	"slices"
	"strings"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/utc"
)

// object is a name with its content.
type object struct{ name, digest string }

// contentForm tells objects apart, whatever algorithms their records have.
var contentForm = ers.Form{Hash: ers.SHA256}

func objectOf(data *ers.Object) (object, error) {
	digest, err := data.Digest(contentForm)
	if errors.Is(err, ers.ErrNoDigest) { // the user gave it to both files, by other digests
		err = nil
	}
	return object{data.Name, string(digest)}, err
}

func (p *proof) objects() (objects []object, err error) {
	data, err := p.Data()
	for _, each := range data {
		o, err := objectOf(each)
		if err != nil {
			return nil, err
		}
		o.name = p.nameOf(each)
		objects = append(objects, o)
	}
	return objects, err
}

// earliestProofs returns for each object the proofs that give it its earliest date.
func earliestProofs(proofs []*proof) (map[object][]*proof, error) {
	index := map[object][]*proof{}
	for _, p := range proofs {
		objects, err := p.objects()
		if err != nil {
			return nil, err
		}
		for _, o := range objects {
			switch known := index[o]; {
			case known == nil || p.since.Before(known[0].since):
				index[o] = []*proof{p}
			case p.since.Equal(known[0].since):
				index[o] = append(known, p)
			}
		}
	}
	return index, nil
}

// compareObjects looks for each object of p in the second file, however its records are arranged.
func (c *comparison) compareObjects(p *proof) (err error) {
	if c.ourObjects == nil {
		if c.ourObjects, err = earliestProofs(c.ours); err != nil {
			return err
		}
		if c.theirObjects, err = earliestProofs(c.theirs); err != nil {
			return err
		}
	}
	objects, err := p.objects()
	for _, o := range objects {
		ours := c.ourObjects[o]
		switch theirs := c.theirObjects[o]; {
		case theirs == nil:
			c.note(Objects, "%s does not prove %s, which %s does from %s", c.second.Name, o.name, c.first.Name, utc.Format(ours[0].since))
		case !theirs[0].since.Equal(ours[0].since):
			kind := Date
			if theirs[0].since.Before(ours[0].since) {
				kind = Redated
				c.compareLifetimes(ours, theirs, false)
			}
			c.note(kind, "%s is a proof from %s of %s, and %s one from %s", c.first.Name, utc.Format(ours[0].since), o.name, c.second.Name, utc.Format(theirs[0].since))
		default:
			c.compareLifetimes(ours, theirs, false)
		}
	}
	return err
}

func (c *comparison) compareFrames() error {
	if c.first.Frame == nil {
		return nil
	}
	if c.second.Frame == nil {
		c.note(Frame, "%s is a container, and %s is none", c.first.Name, c.second.Name)
		return nil
	}
	unmatched := map[object]int{}
	var all []object
	for sign, parts := range map[int][]*ers.Object{1: c.first.Frame(), -1: c.second.Frame()} {
		for _, part := range parts {
			o, err := objectOf(part)
			if err != nil {
				return err
			}
			unmatched[o] += sign
			all = append(all, o)
		}
	}
	all = slices.DeleteFunc(all, func(o object) bool { return unmatched[o] == 0 })
	if len(all) > 0 {
		first := slices.MinFunc(all, func(a, b object) int { return strings.Compare(a.name, b.name) })
		c.note(Frame, "%s and %s differ outside their records, in %s", c.first.Name, c.second.Name, first.name)
	}
	return nil
}
