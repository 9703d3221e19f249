package xades

import (
	"fmt"
	"slices"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/xmldsig"
)

// signature is a ds:Signature, which may be a counter-signature.
type signature struct {
	*xmldsig.Signature // nil if it is malformed
	element            *etree.Element
	number             int
	references         []*reference // its own, and those of the manifests that it signs
	problem            error        // why the references are not all known
	properties         []*property
	reached            map[*property]bool // whether the references reach each, once known
	unsigned           int                // how many unsigned properties have become members
}

// reference is one whose output is a member of each group of its signature.
type reference struct {
	*xmldsig.Reference
	file   *ers.Object // that it names, if that was found
	output *member     // once a group has needed it
}

func (s *signature) String() string { return fmt.Sprintf("signature %d", s.number) }

func (f *file) addSignature(e *etree.Element) error {
	s := &signature{element: e, number: len(f.signatures) + 1}
	f.signatures = append(f.signatures, s)
	if s.Signature, s.problem = f.doc.Signature(e); s.problem == nil {
		s.problem = f.follow(s, s.References, nil)
	}
	if limits.WasExceeded(s.problem) {
		return s.problem
	}
	return nil
}

const manifestType = xmldsig.Namespace + "Manifest"

// follow notes the references, which stand in the last of the manifests, if any.
// A manifest that another names gives its references, and is no member itself.
func (f *file) follow(s *signature, references []*xmldsig.Reference, manifests []*etree.Element) error {
	for _, r := range references {
		target := r.Target()
		isManifest := xmldsig.Is(target, xmldsig.Namespace, "Manifest")
		if !isManifest || len(manifests) == 0 {
			s.references = append(s.references, f.referenceTo(r))
		}
		if r.External && r.Type == manifestType {
			return fmt.Errorf("%s: %w manifest in another file", r, xmldsig.ErrUnsupported)
		}
		if !isManifest {
			continue
		}
		if slices.Contains(manifests, target) {
			return fmt.Errorf("%s leads back to a manifest that it stands in", r)
		}
		inner, err := f.doc.Manifest(target)
		if err == nil {
			err = f.follow(s, inner, append(manifests, target))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (f *file) referenceTo(r *xmldsig.Reference) *reference {
	if !r.External {
		return &reference{Reference: r}
	}
	f.contents.Detached = true
	return &reference{Reference: r, file: f.source.Find(r.URI)}
}

// fileName names the data of an external reference.
func (r *reference) fileName() string {
	switch {
	case r.file != nil:
		return r.file.Name
	case r.URI == "":
		return "the detached content"
	}
	return r.URI
}
