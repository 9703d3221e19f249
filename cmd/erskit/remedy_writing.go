package main

import (
	"errors"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/ers/tsa"
	"github.com/erskit/erskit/internal/archiving/conversion"
	"github.com/erskit/erskit/internal/archiving/creation"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/verify"
)

var writingRemedies = []remedy{
	onFinding(rule.HistoryHidden, "--tsa seals the record instead"),
	onError(archive.ErrWrapped, "write the renewed record with -o, or migrate the directory first"),
	onFinding(rule.MembersLeft, "name all members, or use --map; erskit unwrap gives the record back as it stood"),
	onFinding(rule.ValidationOutside, "--embed-validation does so now"),
	onFinding(rule.LeftFrozen, "keep that other record renewed, as this one now rests on it; --force renews it all the same, and keeps the old file"),
	onError(errHasRecord, "--skip-existing passes over files that have a record, and erskit renew keeps a record alive"),
	onError(archive.ErrWeakens, "write to another file with -o, or give --force, which keeps the old file under .erskit/superseded"),
	onError(creation.ErrNoName, "name it with -o"),
	onError(creation.ErrNoGroup, "add --group, or leave out -o to get a record for each file"),
	onError(tsa.ErrOtherData, "an XML record hashes XML data in canonical form: see --c14n, or use --to asn1, which hashes it as it is"),
	onError(token.ErrUnusable, "choose another authority"),
	onError(conversion.ErrSeal, "--tsa does that, if the data is at hand"),
	onError(conversion.ErrCarryOrSeal, "use --method carried, or --method sealed with --tsa"),
	onError(conversion.ErrAuthority, "give it with --tsa"),
	onError(conversion.ErrDataOrCarry, "restore the data if it is lost; without --tsa and --method, the record is carried"),
	onError(conversion.ErrDigest, "see --digest and --hash"),
	onError(conversion.ErrProtectAsIs, "erskit create --group does that"),
	onError(ers.ErrNoData, "give their paths after the record's"),
	onError(ers.ErrNoDigest, "add it to --digest"),
	onError(ers.ErrWeaker, "choose a --hash at least as long"),
	onError(anyers.ErrNoSource, "only the methods carried and sealed keep one"),
}

// conversionRemedy names the flags for the remedy of a *convert.NoMethodError.
func conversionRemedy(err error) string {
	canonical, ok := errors.AsType[conversion.CanonicalData](err)
	if !ok {
		return errorRemedy(err)
	}
	flags := methodNames[canonical.Method.Kind]
	if canonical.Method.Comments {
		flags += " --comments"
	}
	return "; --tsa seals it, and erskit c14n --method " + flags + " prints that form"
}

// lapses are the findings of a record whose time ran out, though nothing is wrong with it.
var lapses = []string{rule.Expired.Code, rule.RenewedLate.Code, rule.HashWeak.Code, rule.SignatureWeak.Code}

// refusalRemedy says what can still be done with a record that a writing command refused.
func refusalRemedy(err error) string {
	refused, _ := errors.AsType[*verify.RefusedError](err)
	if f := refused.Report.Obstacle(); f != nil && slices.Contains(lapses, f.Code) {
		return "; no renewal can close that gap, but the same command without --trust and --trust-lists still goes ahead, " +
			"and stops it from growing; erskit verify --at shows until when the record held"
	}
	return errorRemedy(err)
}
