package xaip

import (
	"cmp"
	"encoding/hex"
	"strings"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/wire/b64"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

// external resolves the reference of an LXAIP (annex F §3.2.5).
func (p *Package) external(o *object, id string, n *node) {
	uri, _ := n.attribute("URI")
	methods := n.all(digestMethod)
	stated := n.all(digestValue)
	if uri == "" || len(methods) != 1 || len(stated) != 1 {
		o.fail(rule.XAIPObjectMalformed, "the reference of %s needs a URI, one DigestMethod and one DigestValue", id)
		return
	}
	algorithm, _ := methods[0].attribute("Algorithm")
	digest := declaredDigest(algorithm, stated[0].text, "the reference of "+id)
	n.markChecked()
	o.made = n
	o.isNet = true
	o.missing = uri
	if p.source.Find == nil {
		return
	}
	if file := p.source.Find(uri); file != nil {
		o.Data = file.Plain()
		o.missing = ""
		o.file = cmp.Or(file.Path(), file.Name)
		o.Declared = []model.Digest{digest}
	}
}

// declaredDigest reads an algorithm by its URI or a name such as SHA-256, and a
// value in Base64 or, as annex F's examples have it, in hexadecimal.
func declaredDigest(algorithm, text, where string) model.Digest {
	digest := model.Digest{Hash: ers.Hash(strings.Replace(strings.ToLower(algorithm), "sha-", "sha", 1)), Where: where}
	if found := hashalg.ByURI(algorithm); found != nil {
		digest.Hash = ers.Hash(found.Name)
	}
	if !digest.Hash.Known() {
		return digest
	}
	var err error
	if digest.Value, err = hex.DecodeString(text); err != nil || len(digest.Value) != digest.Hash.Size() {
		if digest.Value, err = b64.Decode([]byte(text)); err != nil {
			digest.Value = nil // which matches nothing
		}
	}
	return digest
}

func checkSumOf(n *node, where string) model.Digest {
	sum := n.first(checkSum)
	return declaredDigest(sum.first(checkSumAlgorithm).text, sum.first(checkSumValue).text, where)
}

// assigned returns by ID the digests of a version's idAssignmentList, which keep
// binary objects from being swapped.
func assigned(version *node) map[string][]model.Digest {
	digests := map[string][]model.Digest{}
	for _, list := range version.all(assignments) {
		for _, n := range list.all(assignment) {
			id, _ := n.attribute("objectRef")
			digests[id] = append(digests[id], checkSumOf(n, "the idAssignmentList of version "+version.id))
		}
	}
	return digests
}
