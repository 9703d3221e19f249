package generator_test

import (
	"bytes"
	"fmt"
	"os/exec"
	"slices"
	"testing"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/conformance/internal/manifest"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/table/rule"
)

// judgedByOpenSSL are the defects of a signature, a binding, a path or its times.
var judgedByOpenSSL = []rule.Rule{
	rule.TokenSignature, rule.TokenAttributes, rule.TokenBinding, rule.CertificateMissing, rule.SignatureUnsupported,
	rule.PathUntrusted, rule.PathNotCA, rule.PathTooLong, rule.PathNames, rule.PathExtension,
	rule.SignerPurpose, rule.SignerKeyUsage, rule.CertificateNotValid, rule.Expired, rule.RenewedLate,
}

// openssl remembers its answers, as many vectors share tokens.
type openssl map[string]bool

func (o openssl) accepts(token []byte, v manifest.Vector, at time.Time) bool {
	args := []string{"cms", "-verify", "-cades", "-inform", "DER", "-purpose", "timestampsign", "-policy_check", "-policy", "2.5.29.32.0",
		"-CAfile", v.Trust, "-no-CApath", "-no-CAstore", "-partial_chain", "-attime", fmt.Sprint(at.Unix())}
	key := fmt.Sprint(args) + string(token)
	if _, known := o[key]; !known {
		command := exec.Command("openssl", args...)
		command.Dir, command.Stdin = dir, bytes.NewReader(token)
		o[key] = command.Run() == nil
	}
	return o[key]
}

// acceptsAll asks about each token at the next one's time, and where that is
// the subject also at its own.
func (o openssl) acceptsAll(v manifest.Vector) bool {
	var stamps []ers.Stamp
	for _, chain := range fixture.Must(anyers.Parse(read(v.Record))).Chains {
		stamps = append(stamps, chain.Stamps...)
	}
	until := v.At
	for _, s := range slices.Backward(stamps) {
		if !o.accepts(s.Token, v, until) || named(v.ID, "trust") && !o.accepts(s.Token, v, s.Time()) {
			return false
		}
		until = s.Time()
	}
	return true
}

func TestOpenSSLAgreesOnTokens(t *testing.T) {
	t.Parallel()
	peer.Need(t, "openssl")
	// OpenSSL sees single tokens, and nothing that a record keeps beside them. Version 3.0 has no ML-DSA or SLH-DSA.
	chosen := slices.DeleteFunc(slices.Clone(vectors()), func(v manifest.Vector) bool {
		return v.Syntax != manifest.ASN1 && v.Syntax != manifest.XML || named(v.ID, "conversion", "post-quantum") ||
			slices.Contains(v.Features, "validation-data") || slices.Contains(v.Features, "kept-in-record") ||
			v.Expected != manifest.Valid && !reports(v, judgedByOpenSSL...)
	})
	o := openssl{}
	exceptions{
		"algorithms.rsa768":                                   "OpenSSL judges no key size by default",
		"algorithms.signature-mislabelled":                    "with an EC key, OpenSSL does not read the signature's identifier",
		"algorithms.dsa-mislabelled":                          "likewise with a DSA key",
		"algorithms.unknown-in-token.signature":               "likewise",
		"algorithms.signature-wrong.ed25519.twin":             "OpenSSL 3.0 has no Ed25519 in CMS",
		"algorithms.weak-message-digest.twin":                 "OpenSSL hashes the attributes with digestAlgorithm, whatever the signature's identifier says",
		"tokens.attributes-stored-unsorted":                   "OpenSSL hashes the attributes as they are stored",
		"tokens.signed-attributes-wrong.other-content-type":   "OpenSSL does not compare content-type with the content's",
		"trust.chain-model":                                   "OpenSSL wants the whole path valid at one time",
		"trust.critical-qc-statements.twin":                   "OpenSSL does not know the extension",
		"trust.critical-validity-model":                       "likewise",
		"trust.dsa-parameters-inherited.twin":                 "OpenSSL 3.0 cannot decode a DSA key without parameters",
		"revocation.unusable-crl-names-signer.malformed.twin": "OpenSSL refuses a token with a CRL that it cannot parse",
		"tokens.digest-parameters.null-with-contents":         "OpenSSL refuses a NULL with contents",
		"trust.last-second-counts":                            "OpenSSL leaves notAfter out of the validity",
		"trust.signer-purpose-loose":                          "OpenSSL refuses what erskit refuses only under strict",
	}.compare(t, chosen, func(v manifest.Vector) (want, got bool) { return v.Expected == manifest.Valid, o.acceptsAll(v) })
}
