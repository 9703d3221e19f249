package asic

import (
	"regexp"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/container/internal/xades"
	"github.com/erskit/erskit/container/internal/zipfile"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// listUncovered names all that a ZIP tool shows, but for what records cover, the
// records, their manifests and a recognised media type.
func (p *opened) listUncovered() {
	accounted := map[*zipfile.Entry]bool{p.entries[mimetype]: p.typeOnly}
	excerpted := map[*zipfile.Entry]bool{}
	for _, at := range p.places {
		accounted[at.entry] = true
		for _, m := range at.manifests {
			accounted[m.entry] = true
		}
		for e := range at.covers {
			accounted[e] = true
		}
		for _, e := range at.excerpts {
			excerpted[e] = true
		}
	}
	names := slices.Concat(p.contents.Uncovered, p.manifestsWithMore())
	filled := p.filledFolders()
	for _, e := range p.archive.Entries {
		switch into := p.packages[e]; {
		case accounted[e] || filled[e.Name]:
		case excerpted[e]:
			names = append(names, e.Name+xades.ExcerptSuffix)
		case into == nil || into.err != nil:
			names = append(names, e.Name)
		default:
			names = append(names, e.Name+" (outside the parts that a manifest points to)")
			parts, details := into.Unhashed()
			for _, id := range parts {
				names = append(names, e.Name+"#"+id)
			}
			for _, detail := range details {
				names = append(names, e.Name+": "+detail)
			}
		}
	}
	p.contents.Uncovered = append(names, p.comments()...)
}

// filledFolders returns the names of the folders that another entry lies in, and
// that would so be there without an entry of their own.
func (p *opened) filledFolders() map[string]bool {
	var names []string
	for _, e := range p.archive.Entries {
		names = append(names, e.Name)
	}
	slices.Sort(names)
	filled := map[string]bool{}
	for i := 1; i < len(names); i++ {
		if folder := names[i-1]; strings.HasSuffix(folder, "/") && strings.HasPrefix(names[i], folder) {
			filled[folder] = true
		}
	}
	return filled
}

func (p *opened) comments() (names []string) {
	stated, statesType := strings.CutPrefix(p.archive.Comment, mimetype+"=")
	typeOnly := statesType && kindOfType(stated) != "" && bareType.MatchString(stated)
	if p.archive.Comment != "" && !typeOnly {
		names = append(names, "the comment of the ZIP file")
	}
	if slices.ContainsFunc(p.archive.Entries, func(e *zipfile.Entry) bool { return len(e.Comment()) > 0 }) {
		names = append(names, "the comments of the ZIP file's entries")
	}
	return names
}

// manifestsWithMore names the records' manifests that hold more than their list, and that no record covers.
func (p *opened) manifestsWithMore() (names []string) {
	for _, at := range p.places {
		for _, m := range at.manifests {
			covered := slices.ContainsFunc(p.places, func(other place) bool { return other.covers[m.entry] })
			if !covered && m.holdsMore() {
				names = append(names, m.entry.Name+" (outside its list of files)")
			}
		}
	}
	return names
}

var (
	anyValue  = regexp.MustCompile(``)
	mediaType = regexp.MustCompile(`^[\w.+-]+/[\w.+-]+(; ?charset=[\w-]+)?$`)
	boolean   = regexp.MustCompile(`^(true|false|0|1)$`)
	// BSI's samples end their digests with a full stop.
	digestText = regexp.MustCompile(`^[A-Za-z0-9+/=\s]*\.?\s*$`)
)

// listingAttributes has, for each element, the forms of the attributes by which a manifest lists a file.
var listingAttributes = map[string]map[string]*regexp.Regexp{
	"SigReference":        {"URI": anyValue, "MimeType": mediaType},
	"DataObjectReference": {"URI": anyValue, "MimeType": mediaType, "Rootfile": boolean},
	"DigestMethod":        {"Algorithm": anyValue},
}

// holdsMore reports whether there is anything but the references and their digests.
func (m *manifest) holdsMore() bool {
	top := m.document.Root.Parent()
	read := map[*etree.Element]bool{top: true, m.document.Root: true, m.subject: true}
	digests := map[*etree.Element]bool{}
	for _, r := range m.references {
		read[r.element] = true
		read[r.method] = true
		read[r.value] = true
		digests[r.value] = true
	}
	for e := range read {
		if slices.ContainsFunc(e.Attr, func(a etree.Attr) bool { return isExtraAttribute(e, a) }) {
			return true
		}
		for _, child := range e.Child {
			if isExtra(child, read, digests[e]) {
				return true
			}
		}
	}
	return false
}

func isExtraAttribute(e *etree.Element, a etree.Attr) bool {
	_, declares := xmlread.Name{Prefix: a.Space, Local: a.Key}.Declares()
	form := listingAttributes[e.Tag][a.FullKey()]
	return !declares && (form == nil || !form.MatchString(a.Value))
}

func isExtra(child etree.Token, read map[*etree.Element]bool, inDigest bool) bool {
	switch child := child.(type) {
	case *etree.Element:
		return !read[child]
	case *etree.CharData:
		if inDigest {
			return !digestText.MatchString(child.Data)
		}
		return strings.Trim(child.Data, xmlread.Space) != ""
	case *etree.ProcInst:
		return child.Target != "xml"
	}
	return true
}
