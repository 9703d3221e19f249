package generator

import (
	"fmt"
	"slices"
	"strings"

	"github.com/erskit/erskit/conformance/internal/manifest"
)

// feature is something without which an implementation cannot judge a vector.
type feature string

var features []manifest.Feature

func add(f manifest.Feature) feature {
	if slices.ContainsFunc(features, func(known manifest.Feature) bool { return known.Name == f.Name }) {
		panic("two features are named " + f.Name)
	}
	features = append(features, f)
	return feature(f.Name)
}

// define returns a feature that an adapter has unless it says otherwise.
func define(name, meaning string) feature { return add(manifest.Feature{Name: name, Meaning: meaning}) }

// optIn returns a feature that an adapter lacks unless it says otherwise.
func optIn(name, meaning string) feature {
	return add(manifest.Feature{Name: name, Meaning: meaning, OptIn: true})
}

// part splits a feature off f. An adapter that says it lacks f lacks both.
func (f feature) part(name, meaning string) feature {
	return add(manifest.Feature{Name: name, Meaning: meaning, PartOf: string(f)})
}

func (f feature) isOptIn() bool {
	return slices.ContainsFunc(features, func(known manifest.Feature) bool { return known.Name == string(f) && known.OptIn })
}

var (
	severalObjects   = define("several-objects", "Verifies more than one data object against one record.")
	wholeGroup       = define("whole-group", "Can demand that the given objects are all that the initial time-stamp covers.")
	timeStampRenewal = define("time-stamp-renewal", "Verifies chains of more than one time-stamp.")
	hashTreeRenewal  = define("hash-tree-renewal", "Verifies records of more than one chain.")
	xmlData          = define("xml-data", "Canonicalises data objects that are XML.")
	c14n11           = define("c14n-11", "Knows Canonical XML 1.1.")
	c14nExclusive    = define("c14n-exclusive", "Knows Exclusive XML Canonicalization.")
	c14nComments     = define("c14n-comments", "Knows the canonicalisation methods that keep comments.")
	berInput         = define("ber", "Reads BER that is not DER.")
	encryption       = define("encryption", "Verifies a record with encryption information against the ciphertext.")
	pathValidation   = define("path-validation", "Validates each signer's certificate path to the trust anchor, at the times that matter.")
	crls             = define("crl", "Judges revocation by CRLs.")
	ocsp             = define("ocsp", "Judges revocation by OCSP responses.")
	validationData   = define("validation-data", "Finds certificates and revocation data outside a token's certificates and crls fields.")
	algorithmAge     = define("algorithm-age", "Knows when hash and signature algorithms became weak.")
	dssc             = define("dssc", "Takes an algorithm policy in the XML form of RFC 5698.")
	oldHashes        = define("old-hashes", "Knows MD5, SHA-1 and RIPEMD-160.")
	sha3Hashes       = define("sha3", "Knows SHA-3.")
	rsaPSS           = define("rsa-pss", "Verifies RSASSA-PSS signatures.")
	brainpool        = define("brainpool", "Verifies ECDSA on brainpool curves.")
	ed25519          = define("ed25519", "Verifies Ed25519 signatures.")
	enveloped        = define("cms-enveloped", "Finds records in EnvelopedData.")
	dialects         = define("dialect", "Reads forms that some producers write and that are not the standard one.")
	draft01          = define("draft-01", "Reads the syntax of draft-ietf-ltans-ers-01.")
	carriedSource    = define("carried", "Verifies the source record inside a record that erskit converted by the method carried.")
	sealedSource     = define("sealed", "Verifies the source record inside a record that erskit converted by the method sealed.")
	profileStrict    = define("profile-strict", "Has a mode that refuses dialects and demands current revocation data.")
	profileTRESOR    = define("profile-tr-esor", "Applies BSI TR-03125 annex ERS.")

	nameConstraints = define("name-constraints", "Applies the name constraints of a CA.")
	prefixList      = c14nExclusive.part("prefix-list", "Takes the InclusiveNamespaces parameter of Exclusive XML Canonicalization.")
	keptInRecord    = validationData.part("kept-in-record", "Finds validation data where erskit keeps it: as attributes of CAdES in an ASN.1 record, and in the SupportingInformation of an XML record.")
	otherEncodings  = define("xml-encodings", "Reads XML in encodings other than UTF-8 and UTF-16.")
	severalRecords  = define("several-records", "Verifies a container that holds more than one record.")
	detachedContent = define("cms-detached", "Verifies records in a CMS signature whose content is a file of its own.")
)

// FeaturePage returns the page that tells the authors of adapters what each feature means.
func FeaturePage() []byte {
	page := []byte(`# Features

A vector lists the features that an implementation needs to judge it. An adapter has each feature unless its answer to
` + "`unsupported`" + ` names it, and has an opt-in feature only if the answer names it after a plus sign. A syntax counts as a
feature too. This page is generated with the vectors.

| Feature | Kind | An implementation that has it |
|---|---|---|
`)
	byName := func(a, b manifest.Feature) int { return strings.Compare(a.Name, b.Name) }
	for _, f := range slices.SortedFunc(slices.Values(features), byName) {
		kind := either(f.OptIn, "opt-in", "default")
		if f.PartOf != "" {
			kind = "part of `" + f.PartOf + "`"
		}
		page = fmt.Appendf(page, "| `%s` | %s | %s |\n", f.Name, kind, f.Meaning)
	}
	return page
}
