package s4server

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

// embedRecords returns the XAIP with a credential for each record that it lacks, as annex E §3.3.1 describes.
func embedRecords(p Package) ([]byte, error) {
	xaip, err := parse(p.XAIP)
	if err != nil {
		return nil, err
	}
	root := xaip.root()
	var edits []edit
	var credentials strings.Builder
	for i, record := range p.Records {
		wrapper, err := parse(record)
		if err != nil {
			return nil, err
		}
		if xaip.holds(wrapper) {
			continue
		}
		id := fmt.Sprintf("included-record-%d", i+1)
		related := ""
		manifest := xaip.manifest(wrapper.root().attribute("VersionID"))
		if manifest != nil {
			related = fmt.Sprintf(` relatedObjects="%s"`, strings.Join(xaip.protectedBy(manifest), " "))
			edits = append(edits, xaip.pointTo(id, manifest)...)
		}
		fmt.Fprintf(&credentials, `<%[1]s credentialID="%[2]s"%[3]s>%[4]s</%[1]s>`,
			root.qualify("credential"), id, related, wrapper.edited(wrapper.root()))
	}
	if credentials.Len() == 0 {
		return p.XAIP, nil
	}
	return xaip.edited(root, append(edits, xaip.addCredentials(credentials.String()))...), nil
}

func (d *document) holds(wrapper *document) bool {
	return slices.ContainsFunc(d.named("evidenceRecord"), func(e *element) bool {
		sameVersion := e.attribute("VersionID") == wrapper.root().attribute("VersionID")
		return sameVersion && bytes.Equal(d.content(e), wrapper.content(wrapper.root()))
	})
}

func (d *document) manifest(versionID string) *element {
	for _, e := range d.named("versionManifest") {
		if e.attribute("VersionID") == versionID {
			return e
		}
	}
	return nil
}

// protectedBy returns the IDs that the protected pointers within an element name.
func (d *document) protectedBy(e *element) (ids []string) {
	for _, pointer := range d.named("protectedObjectPointer") {
		if pointer.liesIn(e) {
			ids = append(ids, strings.TrimSpace(string(d.content(pointer))))
		}
	}
	return ids
}

// isProtected reports whether some version protects the element, or one that it lies in.
func (d *document) isProtected(e *element) bool {
	protected := d.protectedBy(d.root())
	for ; e != nil; e = e.parent {
		for _, name := range []string{"packageID", "VersionID", "packageUnitID"} {
			if slices.Contains(protected, e.attribute(name)) {
				return true
			}
		}
	}
	return false
}

// pointTo lists a credential in a manifest, unless that would change a hash.
func (d *document) pointTo(credentialID string, manifest *element) []edit {
	for _, pointer := range slices.Backward(d.named("protectedObjectPointer")) {
		isInTopUnit := pointer.parent.parent == manifest
		if isInTopUnit && !d.isProtected(pointer) {
			text := fmt.Sprintf("<%[1]s>%[2]s</%[1]s>", pointer.qualify("unprotectedObjectPointer"), credentialID)
			return []edit{insertion(pointer.end, text)}
		}
	}
	return nil
}

func (d *document) addCredentials(credentials string) edit {
	root := d.root()
	for _, section := range d.named("credentialsSection") {
		if section.parent == root {
			return insertion(section.contentEnd, credentials)
		}
	}
	return insertion(root.contentEnd, fmt.Sprintf("<%[1]s>%[2]s</%[1]s>", root.qualify("credentialsSection"), credentials))
}
