package s4server

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"path"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/internal/dev/peer"
)

// Case is a real package whose records are intact.
type Case struct {
	Package
	ID        string // of the container case
	API       string // the version that its namespace belongs to
	File      string // of the XAIP
	ExistedAt time.Time
	Outside   []string // the files that an LXAIP refers to
	Detached  bool     // whether the XAIP lacks its records
}

// Intact returns the intact XAIPs of peer.Containers, with all their records as
// Records. An AOID that an earlier case has taken gets a suffix, in the XAIP and
// the wrappers too; no record covers it. A XAIP that names no AOID is given one only
// in its wrappers.
func Intact(t testing.TB) (cases []Case) {
	t.Helper()
	uses := map[string]int{}
	for _, container := range peer.Containers(t) {
		if container.Syntax == "xaip" && container.Expect == "intact" {
			cases = append(cases, newCase(t, container, uses))
		}
	}
	if len(cases) == 0 {
		t.Fatal("no container is an intact XAIP")
	}
	return cases
}

// newCase reads a container. uses counts the cases so far that came with each AOID.
func newCase(t testing.TB, container peer.ContainerCase, uses map[string]int) Case {
	t.Helper()
	c := Case{
		ID: container.ID, File: container.Container, ExistedAt: container.ExistedAt,
		Outside: container.Data, Detached: container.Record != "",
	}
	xaip := mustParse(t, readFile(t, c.File))
	for name, version := range apis {
		if version.xaipNamespace == xaip.root().namespace() {
			c.API = name
		}
	}

	original := path.Base(c.ID)
	labels := xaip.named("AOID")
	if len(labels) > 0 {
		original = string(xaip.content(labels[0]))
	}
	c.AOID = original
	uses[original]++
	if uses[original] > 1 {
		c.AOID = fmt.Sprintf("%s-%d", original, uses[original])
		if xaip.isProtected(labels[0]) {
			t.Fatalf("%s: its AOID is taken, and cannot be changed as a record covers it", c.ID)
		}
	}
	rename := strings.NewReplacer(`AOID>`+original+`<`, `AOID>`+c.AOID+`<`, `AOID="`+original+`"`, `AOID="`+c.AOID+`"`)
	c.XAIP = []byte(rename.Replace(string(xaip.source)))

	xaip = mustParse(t, c.XAIP)
	for _, wrapper := range xaip.named("evidenceRecord") {
		if wrapper.parent.Name.Local == "credential" {
			c.Records = append(c.Records, xaip.standalone(wrapper))
		}
	}
	if c.Detached {
		wrapper := wrap(t, readFile(t, container.Record), xaip, original)
		c.Records = append(c.Records, []byte(rename.Replace(string(wrapper))))
	}
	return c
}

// standalone cuts an element out, with the declarations that it inherits.
func (d *document) standalone(e *element) []byte {
	declared := e.declarations()
	var inherited strings.Builder
	for ancestor := e.parent; ancestor != nil; ancestor = ancestor.parent {
		for _, candidate := range ancestor.declarations() {
			_, isHidden := lookUp(declared, candidate.prefix)
			if isHidden {
				continue
			}
			declared = append(declared, candidate)
			name := strings.TrimSuffix("xmlns:"+candidate.prefix, ":")
			fmt.Fprintf(&inherited, ` %s="%s"`, name, html.EscapeString(candidate.uri))
		}
	}
	afterName := e.start + len("<") + len(e.qualify(e.Name.Local))
	return d.edited(e, insertion(afterName, inherited.String()))
}

// wrap returns a detached record in a wrapper. It may be in one already, or be ASN.1, as it is or in Base64.
func wrap(t testing.TB, record []byte, xaip *document, aoid string) []byte {
	t.Helper()
	const derSequence = 0x30
	text := string(bytes.Join(bytes.Fields(record), nil))
	switch {
	case record[0] == derSequence:
		text = base64.StdEncoding.EncodeToString(record)
	case text[0] == '<':
		if mustParse(t, record).root().Name.Local != "evidenceRecord" {
			t.Fatalf("%s: a detached XML record needs a wrapper", aoid)
		}
		return record
	}
	manifests := xaip.named("versionManifest")
	if len(manifests) != 1 {
		t.Fatalf("%s: the bare record may be for any of %d versions", aoid, len(manifests))
	}
	namespace := xaip.root().namespace()
	holder := fmt.Sprintf("<xaip:asn1EvidenceRecord>%s</xaip:asn1EvidenceRecord>", text)
	if namespace == apis["1.2"].xaipNamespace {
		holder = fmt.Sprintf(`<ec:asn1EvidenceRecord xmlns:ec="http://www.bsi.bund.de/ecard/api/1.1">%s</ec:asn1EvidenceRecord>`, text)
	}
	return fmt.Appendf(nil, `<xaip:evidenceRecord xmlns:xaip="%s" AOID="%s" VersionID="%s">%s</xaip:evidenceRecord>`,
		namespace, aoid, manifests[0].attribute("VersionID"), holder)
}

func mustParse(t testing.TB, source []byte) *document {
	t.Helper()
	parsed, err := parse(source)
	check(t, err)
	return parsed
}
