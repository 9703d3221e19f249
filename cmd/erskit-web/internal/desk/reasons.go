package desk

import (
	"slices"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// reason is why a proof fails and what to do, for a layperson.
type reason struct{ because, remedy string }

const (
	askForCopy   = "Ask the archive for an undamaged copy."
	askForExpert = "The evidence may still be sound. Give the report below to the archive or to an expert."
)

var (
	noProof  = reason{"none of the files is marked as the evidence", "Add an evidence record or a container, or correct what each file is used as."}
	badProof = reason{"the evidence or its document could not be read", "Check what each file is used as. If that is right, ask the archive for another copy."}
	badTrust = reason{"a file that is used as a certificate or a trusted list could not be read as one", "Remove that file, or correct what it is used as."}

	otherInvalid = reason{"the evidence is damaged or breaks the rules for such evidence", askForCopy}
	otherDoubt   = reason{"a part of the evidence could not be checked", askForExpert}
)

var reasons = []struct {
	reason
	rules []rule.Rule
}{
	{
		reason{"the content differs from what was time-stamped", "It was changed, or it is another document. Check that every file which is used as a document belongs to this evidence."},
		[]rule.Rule{rule.DataMismatch, rule.GroupMismatch, rule.ContentMismatch, rule.DeclaredMismatch},
	},
	{
		reason{"a document that the evidence is for is missing", "Add the document, and verify again."},
		[]rule.Rule{rule.DataNotChecked, rule.ASiCEntryMissing},
	},
	{
		reason{"a file that you added does not belong to this container", "Remove that file, and verify again."},
		[]rule.Rule{rule.DataUnrelated},
	},
	{
		reason{"the parts of the evidence do not fit together, so it was changed or made wrongly", askForCopy},
		[]rule.Rule{rule.RootMismatch, rule.LinkMismatch, rule.SequenceMismatch, rule.TimeOrder, rule.SourceAltered, rule.SourceNotTied},
	},
	{
		reason{"a time-stamp is damaged or forged", askForCopy},
		[]rule.Rule{rule.TokenMalformed, rule.TokenSignature, rule.TokenAttributes, rule.TokenBinding},
	},
	{
		reason{"a time-stamp comes from an authority that your certificates and lists do not vouch for", "Add that authority’s root certificate. For an authority in the EU, add its country’s trusted list together with the EU’s list of lists."},
		[]rule.Rule{rule.PathUntrusted, rule.NoTrustAnchor},
	},
	{
		reason{"the certificate of a time-stamping authority is missing", "Ask the archive for that certificate, and add it as a supporting file."},
		[]rule.Rule{rule.CertificateMissing},
	},
	{
		reason{"the evidence was not renewed before a certificate expired", "Ask the archive whether it has a renewed copy."},
		[]rule.Rule{rule.Expired, rule.RenewedLate},
	},
	{
		reason{"the evidence was not renewed before its mathematics became too weak to rely on", "Ask the archive whether it has a renewed copy."},
		[]rule.Rule{rule.HashWeak, rule.SignatureWeak},
	},
	{
		reason{"a time-stamping authority had lost its standing, or did not have it yet", "Give the report below to the archive or to an expert."},
		[]rule.Rule{rule.Revoked, rule.RevokedUnclear, rule.OnHold, rule.ServiceStatus, rule.CertificateNotValid},
	},
	{
		reason{"a time-stamp is dated in the future", "Check this computer’s clock."},
		[]rule.Rule{rule.TimeInFuture},
	},
}

func reasonFor(f verify.Finding) reason {
	for _, row := range reasons {
		if slices.ContainsFunc(row.rules, func(r rule.Rule) bool { return r.Code == f.Code }) {
			return row.reason
		}
	}
	if f.Verdict == verify.Invalid {
		return otherInvalid
	}
	return otherDoubt
}

// caveats are for the findings that narrow what a good verdict means, by their code.
var caveats = map[string]string{
	rule.TestAuthority.Code:      "A time-stamp comes from erskit’s test authority, and proves nothing.",
	rule.SignatureNotJudged.Code: "Only the date was checked, and not who signed the content.",
	rule.Encrypted.Code:          "The evidence is for encrypted content, and shows nothing about its readable form.",
	rule.DataPartlyCovered.Code:  "Parts of the XML document, such as comments, are not protected.",
	rule.RevocationMissing.Code:  "Nothing at hand shows whether a certificate was revoked, and this page does not look that up.",
	rule.Lapsed.Code:             "A time-stamp had run out before it was renewed, so the proof has a gap.",
}
