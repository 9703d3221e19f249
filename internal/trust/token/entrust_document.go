package token

import (
	"errors"
	"fmt"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/xmldsig"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// entrustDocument is the signature of an XMLENTRUST token, as the document of
// its own that the authority signed.
type entrustDocument struct {
	*xmldsig.Signature
	info   *etree.Element // the one TimeStampInfo
	effort int            // the most bytes that checking it may canonicalise
}

func openEntrust(b []byte) (*entrustDocument, error) {
	parsed, err := xmlread.Parse(b)
	if limits.WasExceeded(err) {
		return nil, err
	}
	if err != nil || parsed.Root.Tag != "TimeStampToken" {
		return nil, fmt.Errorf("%w token: it is text, and not the ASN.1 of RFC 3161", damage.ErrMalformed)
	}
	wrapper := parsed.Root
	root := xmldsig.Child(wrapper, xmldsig.Namespace, "Signature")
	if root == nil {
		return nil, fmt.Errorf("%w, nor one XML signature", ErrOtherType)
	}
	x, err := readEntrust(wrapper, root, len(b))
	if err != nil {
		return nil, fmt.Errorf("%w token: %w", damage.ErrMalformed, err)
	}
	return x, nil
}

func readEntrust(wrapper, root *etree.Element, size int) (*entrustDocument, error) {
	if len(wrapper.ChildElements()) > 1 || xmldsig.Text(wrapper) != "" {
		return nil, errors.New("something stands beside its signature")
	}
	detach(root)
	document, err := xmldsig.NewDocument(root)
	if err != nil {
		return nil, err
	}
	x := &entrustDocument{}
	if x.Signature, err = document.Signature(root); err != nil {
		return nil, err
	}
	// A reader that searches for the element must find the one that was judged.
	infos := 0
	nodes := 0
	longestURI := 0
	walk(root, func(e *etree.Element) {
		nodes += 1 + len(e.Attr)
		if e.Tag == "TimeStampInfo" {
			infos++
		}
		for _, a := range e.Attr {
			if a.Space == "xmlns" || a.Key == "xmlns" {
				longestURI = max(longestURI, len(a.Value))
			}
		}
	})
	for _, object := range x.Objects {
		if info := xmldsig.Child(object, entrustNamespace, "TimeStampInfo"); info != nil {
			x.info = info
		}
	}
	if x.info == nil || infos > 1 || len(document.Signatures) > 1 {
		return nil, errors.New("it must be one signature, with one TimeStampInfo in an Object")
	}
	x.effort = (size + nodes*longestURI) * (1 + limits.SignatureTransforms*len(x.References))
	return x, nil
}

// detach makes e the root of a document. Of its parent's namespaces it takes
// along only those that it uses and does not declare.
func detach(e *etree.Element) {
	inherited := map[string]string{}
	for _, a := range e.Parent().Attr {
		if a.Space == "xmlns" {
			inherited[a.Key] = a.Value
		}
	}
	etree.NewDocument().SetRoot(e)
	declared := map[string]int{} // by the element at hand and its ancestors
	var lacking []string
	use := func(prefix string) {
		if _, known := inherited[prefix]; known && declared[prefix] == 0 {
			declared[prefix] = 1
			lacking = append(lacking, prefix)
		}
	}
	var visit func(*etree.Element)
	visit = func(e *etree.Element) {
		countDeclarations(e, declared, 1)
		use(e.Space)
		for _, a := range e.Attr {
			use(a.Space)
		}
		for _, child := range e.ChildElements() {
			visit(child)
		}
		countDeclarations(e, declared, -1)
	}
	visit(e)
	for _, prefix := range lacking {
		e.CreateAttr("xmlns:"+prefix, inherited[prefix])
	}
	if e.Space == "" && e.SelectAttr("xmlns") == nil {
		e.CreateAttr("xmlns", xmldsig.Namespace)
	}
}

func countDeclarations(e *etree.Element, declared map[string]int, step int) {
	for _, a := range e.Attr {
		if a.Space == "xmlns" {
			declared[a.Key] += step
		}
	}
}

// walk visits e, which may be nil, and every element within it.
func walk(e *etree.Element, visit func(*etree.Element)) {
	if e == nil {
		return
	}
	visit(e)
	for _, child := range e.ChildElements() {
		walk(child, visit)
	}
}
