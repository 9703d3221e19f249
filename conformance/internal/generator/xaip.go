package generator

import (
	"cmp"
	"fmt"
	"slices"
)

// xaipPackage is an archival information package of BSI TR-03125 annex F.
type xaipPackage struct {
	prefix   string // which gives the version of the format
	method   canonicalization
	remark   string // in the header
	versions []xaipVersion

	metadata, objects, credentials []element
	// hashed gives what stands for an ID in the group (§3.1.2).
	hashed map[string]func() []byte
}

type xaipVersion struct {
	id, remark, unitRemark         string
	protected, nested, unprotected []string
	assignments                    element
}

const archiveID = "AOID-7"

// newPackage has one version, which protects the content and an annex.
func newPackage(content document) *xaipPackage { return emptyPackage("xaip").withData(content) }

func emptyPackage(prefix string) *xaipPackage {
	p := &xaipPackage{prefix: prefix, method: exclusive, versions: []xaipVersion{{id: "V001"}}}
	p.hashed = map[string]func() []byte{
		"HEADER":    func() []byte { return p.canonical(p.header()) },
		"V001":      func() []byte { return p.canonical(p.manifest(p.versions[0])) },
		"V001-UNIT": func() []byte { return p.canonical(p.unit(p.versions[0])) },
	}
	return p
}

func (p *xaipPackage) withData(content document) *xaipPackage {
	return p.protect(p.binaryData("DO-1", content), p.binaryData("DO-2", annex))
}

func (p *xaipPackage) protect(ids ...string) *xaipPackage {
	last := &p.versions[len(p.versions)-1]
	last.protected = append(last.protected, ids...)
	return p
}

func (p *xaipPackage) scope() scope { return scope{"asic", "doc", "ds", "dss", "xades", p.prefix} }

func (p *xaipPackage) canonical(e element) []byte {
	return p.scope().canonical(e, cmp.Or(p.method, inclusive))
}

func (p *xaipPackage) tag(name string) string { return p.prefix + ":" + name }

func (p *xaipPackage) remarked(name, text string) element {
	return either(text == "", element{}, leaf(p.tag(name), text))
}

// hashedAs notes what the ID stands for, and returns it.
func (p *xaipPackage) hashedAs(id string, content []byte) string {
	p.hashed[id] = func() []byte { return content }
	return id
}

func (p *xaipPackage) hashedCanonical(id string, e element) string {
	p.hashed[id] = func() []byte { return p.canonical(e) }
	return id
}

func (p *xaipPackage) addObject(id string, content element) {
	p.objects = append(p.objects, parent(p.tag("dataObject"), attr("dataObjectID", id), content))
}

func (p *xaipPackage) addMetadata(id string, content element) element {
	e := parent(p.tag("metaDataObject"), attr("metaDataID", id)+attr("relatedObjects", "DO-1"), content)
	p.metadata = append(p.metadata, e)
	return e
}

func (p *xaipPackage) addCredential(id, related string, content element) element {
	e := parent(p.tag("credential"), attr("credentialID", id)+attr("relatedObjects", related), content)
	p.credentials = append(p.credentials, e)
	return e
}

func (p *xaipPackage) binaryData(id string, d document) string {
	p.addObject(id, binary(p.tag("binaryData"), "", d.stored))
	return p.hashedAs(id, d.stored)
}

func (p *xaipPackage) xmlMetadata(d document) string {
	return p.hashedCanonical("MD-1", p.addMetadata("MD-1", holding(p.tag("xmlMetaData"), "", wording(d))))
}

// link is how a logical package names a file outside it (§3.2.1).
func link(d document) element {
	return digested("asic:DataObjectReference", attr("URI", d.name()), sha256, d.stored)
}

func (p *xaipPackage) unit(v xaipVersion) element {
	pointers := func(name string, ids []string) (all []element) {
		for _, id := range ids {
			all = append(all, leaf(p.tag(name), id))
		}
		return all
	}
	nested := parent(p.tag("packageInfoUnit"), attr("packageUnitID", v.id+"-INNER"), pointers("protectedObjectPointer", v.nested)...)
	return parent(p.tag("packageInfoUnit"), attr("packageUnitID", v.id+"-UNIT"), slices.Concat([]element{p.remarked("textInfo", v.unitRemark)},
		pointers("protectedObjectPointer", v.protected), pointers("unprotectedObjectPointer", v.unprotected), []element{nested})...)
}

func (p *xaipPackage) manifest(v xaipVersion) element {
	return parent(p.tag("versionManifest"), attr("VersionID", v.id), p.remarked("versionInfo", v.remark),
		parent(p.tag("preservationInfo"), "", leaf(p.tag("retentionPeriod"), "2099-01-01")), p.unit(v), v.assignments)
}

func (p *xaipPackage) header() element {
	children := []element{leaf(p.tag("AOID"), archiveID), p.remarked("packageInfo", p.remark)}
	for _, v := range p.versions {
		children = append(children, p.manifest(v))
	}
	if p.method.uri != "" {
		children = append(children, algorithm("ds:CanonicalizationMethod", p.method.uri))
	}
	return parent(p.tag("packageHeader"), attr("packageID", "HEADER"), children...)
}

// group returns what the last version protects.
func (p *xaipPackage) group() (data []document) {
	last := p.versions[len(p.versions)-1]
	for _, id := range slices.Concat(last.protected, last.nested) {
		data = append(data, asBytes(p.hashed[id]()))
	}
	return data
}

// naming is how a record says what it belongs to.
type naming struct{ related, aoid, version string }

func ofVersion(id string) naming { return naming{id, archiveID, id} }

func (p *xaipPackage) embed(r *record, n naming) *xaipPackage {
	content := holding(p.tag("evidenceRecord"), attr("AOID", n.aoid)+attr("VersionID", n.version))
	if r.isXML() {
		content.children = []element{r.markup(p.tag("xmlEvidenceRecord"))}
	} else {
		content.children = []element{binary(p.tag("asn1EvidenceRecord"), "", r.encode())}
	}
	p.addCredential(fmt.Sprint("ER-", len(p.credentials)+1), n.related, content)
	return p
}

func (p *xaipPackage) encode() []byte {
	return p.scope().file(parent(p.tag("XAIP"), attr("XAIPVersion", either(p.prefix == "xaip", "1.3.0", "1.2.0")), p.header(),
		parent(p.tag("metaDataSection"), "", p.metadata...), parent(p.tag("dataObjectsSection"), "", p.objects...),
		parent(p.tag("credentialsSection"), "", p.credentials...)))
}
