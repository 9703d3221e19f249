package xmlreport

import (
	"cmp"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/verify"
)

// major is the result for a whole record (OASIS DSS core §2.6), mildest first.
type major int

const (
	success major = iota
	insufficientInformation
	responderError
	requesterError
)

func (m major) uri() string {
	return "urn:oasis:names:tc:dss:1.0:resultmajor:" + [...]string{"Success", "InsufficientInformation", "ResponderError", "RequesterError"}[m]
}

// status is the result of one check, mildest first.
type status int

const (
	valid status = iota
	indetermined
	invalid
)

func (s status) uri() string {
	return "urn:oasis:names:tc:dss:1.0:detail:" + [...]string{"valid", "indetermined", "invalid"}[s]
}

// minor names the kind of a fault. The annex spells some of these in several
// ways; each is here as BSI's verifier, ERVerifyTool, writes it.
type minor string

const (
	trESOR = "http://www.bsi.bund.de/tr-esor/api/1.3/resultminor/"
	eCard  = "http://www.bsi.bund.de/ecard/api/1.1/resultminor/"

	hashValueMismatch minor = trESOR + "hashValueMismatch"
	invalidFormat     minor = trESOR + "invalidFormat"
	notSupported      minor = trESOR + "arl/notSupported"
	unknownC14N       minor = trESOR + "unknownCanonicalizationMethod"
	parameterError    minor = eCard + "al/common#parameterError"
	internalError     minor = eCard + "al/common#internalError"

	hashNotSuitable       minor = eCard + "il/algorithm#hashAlgorithmNotSuitable"
	hashNotSupported      minor = eCard + "il/algorithm#hashAlgorithmNotSupported"
	suitabilityNotChecked minor = eCard + "il/signature#suitabilityOfAlgorithmsNotChecked"

	invalidSignature      minor = eCard + "sal#invalidSignature"
	tokenNotSupported     minor = eCard + "il/signature#signatureFormatNotSupported"
	signatureNotSupported minor = eCard + "il/algorithm#signatureAlgorithmNotSupported"
	signatureNotSuitable  minor = eCard + "il/signature#signatureAlgorithmNotSuitable"
	certificateNotFound   minor = eCard + "il/signature#certificateNotFound"
	invalidReference      minor = eCard + "il/signature#invalidCertificateReference"

	pathNotChecked     minor = "http://www.bsi.bund.de/ecard/tr-esor/1.3/resultminor/arl/notSupported"
	pathNotValidated   minor = eCard + "il/signature#certificatePathNotValidated"
	chainInterrupted   minor = eCard + "il/signature#certificateChainInterrupted"
	invalidPath        minor = eCard + "il/signature#invalidCertificatePath"
	outsideValidity    minor = eCard + "il/signature#referenceTimeNotWithinCertificateValidityPeriod"
	revoked            minor = eCard + "il/signature#certificateRevoked"
	improperRevocation minor = eCard + "il/signature#improperRevocationInformation"
	statusNotChecked   minor = eCard + "il/signature#certificateStatusNotChecked"
)

// part is the element of the report that a finding speaks of.
type part int

const (
	// anyPart is for a rule that the table lacks. It casts doubt on every check at its place.
	anyPart       part = iota
	formatPart         // FormatOK of the record, or of an ArchiveTimeStamp
	coveragePart       // FormatOK of an ArchiveTimeStamp, which includes its hashes
	hashPart           // Suitability of a DigestAlgorithm
	tokenPart          // FormatOK of a TimeStamp
	signaturePart      // SigMathOK
	pathPart           // PathValiditySummary
)

// coding is how the findings of a rule appear in the report.
type coding struct {
	part  part
	minor minor
	// major and status are set where BSI's verifier does not weigh the fault as the
	// verdict does. Their zero values leave it to the finding, so no row can make one good.
	major  major
	status status
}

func of(part part, minor minor) coding { return coding{part: part, minor: minor} }

// outsideBasisERS is a departure from the format of annex ERS. Only the profile tr-esor
// looks for these. The verdict takes them as warnings or doubts, and BSI's verifier refuses them.
func outsideBasisERS(part part) coding { return coding{part, invalidFormat, requesterError, invalid} }

// table is the one mapping from findings to codes. It has every rule that can bar a good
// verdict, and the warnings that belong beside one check.
var table = []struct {
	coding
	rules []rule.Rule
}{
	{of(coveragePart, hashValueMismatch), []rule.Rule{
		rule.DataMismatch, rule.GroupMismatch, rule.RootMismatch, rule.LinkMismatch, rule.SequenceMismatch,
		rule.DeclaredMismatch, rule.ContentMismatch, rule.SourceAltered, rule.SourceNotTied, rule.InventoryChanged, rule.InventoryWentBack,
	}},
	// The hashes hold, but only in another order or form than the one that was asked for.
	{coding{coveragePart, hashValueMismatch, insufficientInformation, indetermined}, []rule.Rule{rule.DialectRefused}},
	{of(coveragePart, parameterError), []rule.Rule{
		rule.DataNotChecked, rule.DigestMissing, rule.DataUnrelated, rule.ASiCEntryMissing, rule.XAIPRecordAbsent,
		rule.XAIPVersionUnclear, rule.XAIPOtherPackage, rule.InventoryLost, rule.InventoryUnchecked,
	}},
	{of(coveragePart, notSupported), []rule.Rule{rule.DataNotCanonicalised, rule.ASiCGroupUnknown, rule.XAIPObjectUnsupported, rule.XAdESUnsupported}},
	{of(coveragePart, unknownC14N), []rule.Rule{rule.CanonicalizationUnknown}},
	{of(coveragePart, hashNotSupported), []rule.Rule{rule.DeclaredUnknown}},
	{of(coveragePart, invalidFormat), []rule.Rule{
		rule.DataPartlyCovered, rule.ASiCPointer, rule.ASiCIrregular, rule.XAIPObjectMalformed, rule.XAIPRelabelled, rule.XAdESDamaged, rule.XAdESIrregular,
	}},

	{of(formatPart, invalidFormat), []rule.Rule{
		rule.RecordUnreadable, rule.SourceUnreadable, rule.TreeMalformed, rule.TimeOrder, rule.ChainHashMixed,
		rule.TokenHashDiffers, rule.HashUnlisted, rule.HashWeakened, rule.ListUnsorted,
	}},
	{outsideBasisERS(formatPart), []rule.Rule{rule.TRESORExtras}},

	{coding{part: hashPart, minor: hashNotSuitable, major: responderError}, []rule.Rule{rule.HashWeak}},
	{coding{part: hashPart, minor: hashNotSupported, major: responderError}, []rule.Rule{rule.HashUnknown}},

	{of(tokenPart, invalidFormat), []rule.Rule{
		rule.TokenMalformed, rule.TokenAttributes, rule.TokenImprint, rule.TokenIrregular, rule.TRESORSigner, rule.TRESORAttributes,
	}},
	{outsideBasisERS(tokenPart), []rule.Rule{rule.TRESORPath, rule.TRESORRevocations, rule.TRESOROCSPForm}},
	{of(tokenPart, tokenNotSupported), []rule.Rule{rule.TokenUnsupported, rule.TokenExtension}},

	{of(signaturePart, invalidSignature), []rule.Rule{rule.TokenSignature}},
	{of(signaturePart, invalidReference), []rule.Rule{rule.TokenBinding}},
	{of(signaturePart, signatureNotSupported), []rule.Rule{rule.SignatureUnsupported}},
	{of(signaturePart, signatureNotSuitable), []rule.Rule{rule.TokenDigestShort}},
	{of(signaturePart, certificateNotFound), []rule.Rule{rule.CertificateMissing}},

	// No fault, with trust not judged, has no minor code.
	{of(pathPart, ""), []rule.Rule{rule.NoTrustAnchor}},
	{of(pathPart, chainInterrupted), []rule.Rule{rule.PathUntrusted}},
	{of(pathPart, invalidPath), []rule.Rule{
		rule.PathNotCA, rule.PathTooLong, rule.PathNames, rule.PathExtension, rule.PathPolicy,
		rule.SignerPurpose, rule.SignerPurposeLoose, rule.SignerKeyUsage, rule.ServiceStatus, rule.TestAuthority,
	}},
	{of(pathPart, pathNotValidated), []rule.Rule{rule.TrustTooCostly, rule.ListStale, rule.ListFailed}},
	{of(pathPart, outsideValidity), []rule.Rule{
		rule.CertificateNotValid, rule.RenewedLate, rule.Expired, rule.Lapsed, rule.TimeInFuture, rule.ListedExpired, rule.ChainModel,
	}},
	{of(pathPart, revoked), []rule.Rule{rule.Revoked, rule.RevokedLater, rule.RevokedUnclear, rule.OnHold}},
	{of(pathPart, improperRevocation), []rule.Rule{rule.RevocationUnusable}},
	{of(pathPart, statusNotChecked), []rule.Rule{rule.RevocationMissing, rule.RevocationStale, rule.FetchFailed, rule.AnchorBelowRoot}},
	// The weak algorithm may be the token's or that of any certificate above it.
	{of(pathPart, signatureNotSuitable), []rule.Rule{rule.SignatureWeak}},
}

var codings = func() map[string]coding {
	byCode := map[string]coding{}
	for _, row := range table {
		for _, r := range row.rules {
			byCode[r.Code] = row.coding
		}
	}
	return byCode
}()

// remark is a finding with its codes. It is a fault unless its major is success.
type remark struct {
	verify.Finding
	coding
}

func remarkOn(f verify.Finding) remark {
	c, isListed := codings[f.Code]
	if !isListed {
		c.minor = internalError
	}
	switch {
	case f.Verdict == verify.Invalid:
		c.major = cmp.Or(c.major, requesterError)
		c.status = cmp.Or(c.status, invalid)
	case f.Verdict != "":
		c.major = cmp.Or(c.major, insufficientInformation)
		c.status = cmp.Or(c.status, indetermined)
	case f.Within != "" || c.status != invalid: // a warning about another record is no fault of this one
		c = coding{part: c.part}
	}
	return remark{f, c}
}

// compareGravity orders remarks from mild to grave. The gravest gives a record its codes.
// Among errors that is a wrong hash, as it is for BSI's verifier.
func compareGravity(a, b remark) int {
	weight := func(r remark) int {
		switch {
		case r.minor == hashValueMismatch:
			return 3
		case r.Verdict == verify.Invalid:
			return 2
		case r.minor != "":
			return 1
		}
		return 0
	}
	return cmp.Or(cmp.Compare(a.major, b.major), cmp.Compare(weight(a), weight(b)))
}

// doubted returns r as it counts for something that it does not refute, but leaves in doubt.
func (r remark) doubted() remark {
	r.major = min(r.major, insufficientInformation)
	r.status = min(r.status, indetermined)
	return r
}
