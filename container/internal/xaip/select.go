package xaip

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/wire/b64"
	"github.com/erskit/erskit/internal/wire/c14n"
)

// SplitURI takes apart a reference by which an ASiC-AIP points into a package:
// xaip://FILE?q=XPATH, xaip:FILE?q="XPATH" (annex F §3.3.6), or file:///./FILE#XPATH
// as annex F 1.2.2 has it.
func SplitURI(uri string) (file, xpath string, ok bool) {
	if rest, found := strings.CutPrefix(uri, "xaip:"); found {
		file, xpath, ok = strings.Cut(rest, "?q=")
	} else if rest, found := strings.CutPrefix(uri, "file:"); found {
		file, xpath, ok = strings.Cut(rest, "#")
	}
	file = strings.TrimPrefix(strings.TrimLeft(unescape(file), "/"), "./")
	xpath = unescape(xpath)
	if len(xpath) > 1 && xpath[0] == '"' && xpath[len(xpath)-1] == '"' {
		xpath = xpath[1 : len(xpath)-1]
	}
	return file, xpath, ok && file != "" && strings.HasPrefix(xpath, "/")
}

func unescape(s string) string {
	if decoded, err := url.PathUnescape(s); err == nil {
		return decoded
	}
	return s
}

// ErrUnselectable reports an XPath that is not understood, or that selects nothing.
var ErrUnselectable = errors.New("the XPath cannot be followed")

// Select returns the one element that xpath selects: its text if the path ends
// in text(), decoded from Base64 if decode, and otherwise its canonical form
// under m, or under the package's method if m is nil.
//
// A path has steps by name, with at most a test of one attribute or a position.
// Prefixes are ignored, as producers bind none. It cannot reach into the content of an object.
func (p *Package) Select(xpath string, decode bool, m *c14n.Method) (*ers.Object, error) {
	path, isText := strings.CutSuffix(xpath, "/text()")
	found, err := p.follow(path)
	switch {
	case err != nil:
		return nil, err
	case len(found) == 0:
		return nil, fmt.Errorf("%w: %.200q selects no part of %s", ErrUnselectable, xpath, p.source.Name)
	case len(found) > 1:
		return nil, fmt.Errorf("%.200q selects %d elements of %s, where it must select one", xpath, len(found), p.source.Name)
	}
	n := found[0]
	name := n.owner().label()
	open := p.characters(n, decode)
	switch {
	case n.included() != nil && (decode || isText):
		return nil, fmt.Errorf("%w: the content of %s is a separate part of an MTOM message", ErrUnselectable, name)
	case decode && n.role.holdsBase64() && !n.isBase64:
		return nil, fmt.Errorf("the <%s> of %s is damaged: %w", n.name.Local, name, b64.ErrMalformed)
	case isText && (n.role == foreign || len(n.children) > 0):
		return nil, fmt.Errorf("%w: %.200q selects text that may be mixed with elements", ErrUnselectable, xpath)
	case decode || isText:
		n.mark(textUsed)
		n.textHashed = true
	case m != nil:
		n.markHashed(*m)
		open = p.canonical(n, *m, nil)
	case !p.method.known:
		return nil, fmt.Errorf("%w: the canonicalisation method %.200q of %s is not known", ErrUnselectable, p.method.uri, p.source.Name)
	default:
		n.markHashed(p.method.Method)
		open = p.canonical(n, p.method.Method, nil)
	}
	return open.named(name), p.charge(n.end - n.start + n.inheritedBytes())
}

// locationStep matches one step. Annex F's examples leave out the name where any will do.
var locationStep = regexp.MustCompile(`^(//?)(?:[\w.-]+:)?([\w.-]+|\*|)(?:\[\s*(?:@([\w.-]+)\s*=\s*(?:'([^']*)'|"([^"]*)")|([1-9]\d{0,6}))\s*\])?`)

type test struct {
	anyDepth                bool
	local, attribute, value string
	position                int // among the siblings of that name; 0 for any
}

func (p *Package) follow(path string) ([]*node, error) {
	context := []*node{{children: []*node{p.root}}} // the document
	for rest := path; ; {
		parts := locationStep.FindStringSubmatch(rest)
		if parts == nil || parts[2] == "" && parts[3] == "" {
			return nil, fmt.Errorf("%w: %.200q is not a path of names, attribute tests and positions", ErrUnselectable, path)
		}
		t := test{anyDepth: parts[1] == "//", local: strings.TrimSuffix(parts[2], "*"), attribute: parts[3], value: parts[4] + parts[5]}
		t.position, _ = strconv.Atoi(parts[6])
		n := p.byID[t.value]
		searchesWholeDocument := t.anyDepth && rest == path
		foundByID := n != nil && idAttributes[n.role] == t.attribute && t.fits(n)
		if searchesWholeDocument && foundByID {
			context = []*node{n}
		} else {
			var visited int64
			context = t.apply(context, &visited)
			if err := p.charge(visited); err != nil {
				return nil, err
			}
		}
		rest = rest[len(parts[0]):]
		if rest == "" {
			return context, nil
		}
	}
}

func (t test) fits(n *node) bool {
	if t.local != "" && n.name.Local != t.local {
		return false
	}
	value, found := n.attribute(t.attribute)
	return t.attribute == "" || found && value == t.value
}

// apply returns what the step selects from the context, and counts its work.
func (t test) apply(context []*node, visited *int64) (found []*node) {
	amongChildren := func(parent *node) {
		position := 0
		for _, child := range parent.children {
			*visited += int64(1 + len(child.attrs))
			if t.fits(child) {
				position++
				if t.position == 0 || t.position == position {
					found = append(found, child)
				}
			}
		}
	}
	var searched int64 // the end of the last subtree, which holds any context within it
	for _, n := range context {
		switch {
		case !t.anyDepth:
			amongChildren(n)
		case n.start >= searched:
			n.walk(amongChildren)
			searched = n.end
		}
	}
	slices.SortFunc(found, func(a, b *node) int { return cmp.Compare(a.start, b.start) })
	return found
}
