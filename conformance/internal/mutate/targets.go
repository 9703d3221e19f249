package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// target is code that judges records.
type target struct {
	// file may be a pattern, so that a new file of such a package is covered at once.
	file string
	// only names functions, and except names functions or files that do another job.
	only, except string
	// everyBranch is for the link rules, which refuse nothing by themselves.
	everyBranch bool
}

// Left out are the readers of XML, PEM and a ZIP's directory, with canonicalisation and
// XPath, which have peers and fuzzers; the search for the namespaces of a package in an
// answer, whose result is verified; and all that only a flag or a write reaches.
var targets = []target{
	{file: "verify/*.go", except: "anchors.go causes.go compare*.go describe.go fingerprint.go html*.go material.go online.go report.go takeover.go trustfiles.go verify.go work.go " +
		"CheckContainer DescribeContainer DescribeCMS Due"},
	{file: "verify/takeover.go", only: "takeover"},
	{file: "internal/trust/token/*.go", except: "extend.go protocol.go usable.go"},
	{file: "internal/trust/pki/*.go", except: "file.go work.go locations ResponderLocations IssuerLocations CRLLocations"},
	{file: "internal/trust/revocation/*.go", except: "listed.go FetchWith download"},
	{file: "internal/trust/validity/*.go", except: "collect.go listed.go reissued.go checkListedExpiry fetchIssuer"},
	{file: "internal/trust/policy/policy.go"},
	{file: "internal/trust/xmlsig/xmlsig.go"},
	{file: "internal/wire/ber/reader.go", only: "Open End Any Next Octets Bits Flag integer Int OID Time Plain Algorithm Attribute"},

	{file: "asn1ers/parse.go", except: "FromToken"},
	{file: "asn1ers/attributes.go", only: "readAttributes readEncryption"},
	{file: "xmlers/parse.go"}, {file: "xmlers/elements.go"}, {file: "xmlers/attributes.go", only: "readEncryption"},
	{file: "ers/tree.go", only: "Root WithoutParents join", everyBranch: true},
	{file: "ers/tree_dialect.go", everyBranch: true},
	{file: "asn1ers/links.go", everyBranch: true},
	{file: "xmlers/links.go", only: "ChainLinks rearranged", everyBranch: true},

	{file: "asn1ers/cms/*.go", only: "open fields load loadRecords loadAttributes unarmor contentInfo explicitContent segments"},
	{file: "container/internal/signed/signed.go", except: "Splice"},
	{file: "container/internal/xaip/*.go", except: "choices.go context.go relabel.go reserialise.go select.go signed.go splice.go stream.go uncovered.go " +
		"Embeds markRecord readDetached rootOf prefixFor"},
	{file: "container/internal/asic/*.go", except: "pack.go splice.go uncovered.go Is coveredWhole"},
	{file: "container/internal/xades/*.go", except: "uncovered.go splice.go Splice replacement embedded declaresDefault inDefaultNamespace signedBy stampedBy"},
	{file: "container/internal/zipfile/check.go"},
	{file: "container/internal/zipfile/rest.go", only: "Read"},
	{file: "container/internal/zipfile/entry.go", only: "Read"},
}

func (t target) leavesOut(name string) bool {
	return slices.ContainsFunc(strings.Fields(t.except), func(pattern string) bool {
		matched, _ := filepath.Match(pattern, name) // the patterns are constant
		return matched
	})
}

func (t target) covers(function string) bool {
	included := t.only == "" || slices.Contains(strings.Fields(t.only), function)
	return included && !t.leavesOut(function)
}

// files returns a target for each file that t stands for.
func (t target) files(checkout string) (each []target, err error) {
	paths, err := filepath.Glob(filepath.Join(checkout, t.file))
	for _, path := range paths {
		if name := filepath.Base(path); !strings.HasSuffix(name, "_test.go") && !t.leavesOut(name) {
			one := t
			one.file = filepath.ToSlash(filepath.Join(filepath.Dir(t.file), name))
			each = append(each, one)
		}
	}
	if each == nil {
		return nil, fmt.Errorf("no file is %s (%v)", t.file, err)
	}
	return each, nil
}
