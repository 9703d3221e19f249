package main

import (
	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/ers/tsa"
	"github.com/erskit/erskit/internal/archiving/audit"
	"github.com/erskit/erskit/internal/archiving/conversion"
	"github.com/erskit/erskit/internal/archiving/creation"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/inventory"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/archiving/pull"
	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/trust/clientkey"
	"github.com/erskit/erskit/internal/trust/lists"
	"github.com/erskit/erskit/internal/trust/tlsconfig"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/tresor"
	"github.com/erskit/erskit/ltap"
	"github.com/erskit/erskit/verify"
)

const useTrustedLists = "for a European authority, run `erskit lists update DIR` and then `erskit verify RECORD --trust-lists DIR`"

const fetchByHand = "fetch the list in another way and put it in DIR, where its signature is checked all the same"

const restoreOrForget = "restore it, or if that was meant, run `erskit inventory DIR --forget PATH`"

// remedies is searched in order, so a cause stands before any that it wraps.
var remedies = []remedy{
	onFinding(rule.DataNotChecked, "name the data files, or give --digest; in a directory, restore them, or give --data-root or --map"),
	onFinding(rule.DigestMissing, "add it to --digest"),
	onFinding(rule.DataNotCanonicalised, "try the output of erskit c14n"),
	onFinding(rule.PolicyInRecord, "to apply one, give it with --policy"),
	onFinding(rule.CertificateMissing, "give it with --cert"),

	onFinding(rule.RevocationStale, "give newer data with --crl or --ocsp"),
	onFinding(rule.RevocationMissing, "give --crl, --ocsp or --online"),
	onFinding(rule.RevocationUnusable, "ask the issuer whether it has revoked the certificate"),
	onFinding(rule.FetchFailed, "get the data in another way, and give it with --crl or --ocsp"),
	onFinding(rule.NoTrustAnchor, "give the authority's root with --trust, or ask for --integrity-only; "+useTrustedLists),
	onFinding(rule.PathUntrusted, "check --trust and --cert, or let --online --fetch-issuers look for a missing CA; "+useTrustedLists),
	onFinding(rule.AnchorBelowRoot, "give its root to --trust instead"),
	onFinding(rule.Expired, "--at DATE shows whether the record held on an earlier date"),
	onFinding(rule.ListStale, "`erskit lists update DIR` fetches the current lists"),
	onFinding(rule.ListFailed, "`erskit lists update DIR` fetches the current lists, and --list-signer names a signer that you trust"),
	onError(verify.ErrTrustedList, "give it with --trust-lists"),
	onError(verify.ErrFetch, "try again later, or give the data with --crl or --ocsp and leave out --online"),

	onFinding(rule.EarlierDate, "`erskit create --adopt --force` makes a record with that date"),
	onError(holder.ErrTokenOfManifest, "keep the container, and run `erskit create CONTAINER --tsa URL`: that record takes over, and the first date stays"),
	onError(creation.ErrNoStamp, "time-stamps are called FILE.tsr or FILE.tst; with --tsa, the files get new records"),
	onFinding(rule.InventoryLost, restoreOrForget),
	onFinding(rule.InventoryChanged, restoreOrForget),
	onFinding(rule.InventoryWentBack, restoreOrForget),
	onFinding(rule.InventoryMoved, "`erskit inventory DIR` notes that"),
	onError(inventory.ErrMemberLost, "run `erskit inventory DIR`, which notes a move and names a loss"),
	onError(inventory.ErrDamaged, "restore it from a copy, or move its directory away and run `erskit inventory DIR`, which then cannot know what was lost"),
	onError(inventory.ErrNone, "make one with: erskit inventory DIR --inventory PLACE"),
	onError(inventory.ErrNotListed, "give the path as the inventory has it, from the top of the directory"),

	onError(lists.ErrNoList, "fetch them with: erskit lists update DIR"),
	onError(lists.ErrNotList, "lists are XML files, which erskit lists update DIR fetches"),
	onError(lists.ErrUnknownSigner, "if you have checked that certificate yourself, give it with --list-signer"),
	onError(lists.ErrRetiredSigner, "do not trust that list; if a later notice names the signer again, fetch the lists into a new directory"),
	onError(clientkey.ErrForm, "write it anew as PEM, with `openssl pkcs12` or `openssl pkey`"),
	onError(tlsconfig.ErrIssuerUnavailable, "try again later; or, if you trust that issuer, give it with --tls-ca; or "+fetchByHand),
	onError(lists.ErrUnavailable, "check the network and try again later, or "+fetchByHand),
	onError(lists.ErrNotServed, "try again later, or "+fetchByHand),
	onError(tlsconfig.ErrUnknownRoot, "if you trust its root, give that with --tls-ca; or "+fetchByHand),
	onError(tlsconfig.ErrCertificate, "check this machine's clock, or "+fetchByHand),
	onError(lists.ErrRollback, "try again later, or remove that file if it is the wrong one"),

	onError(anyers.ErrPAdES, "check it with a PAdES validator; if it has a record, name that first, or else erskit create protects the whole file from now on"),
	onError(anyers.ErrM7M, "save its two parts with a MIME tool; `erskit verify STAMP FILE` then checks them, and `erskit create FILE --from-token STAMP` keeps the date"),
	onError(anyers.ErrNoToken, "it proves nothing, so name a response in which the authority granted the time-stamp"),
	onError(tresor.ErrOnlyPackage, "name the saved answer to ArchiveEvidence first and this file after it; erskit extract writes the package"),
	onError(pull.ErrNoRecord, "if the archive has not time-stamped it yet, run the same command later"),
	onError(pull.ErrLacking, "get its files from the archive's download interface, put them into DIR, and run the same command again"),
	onError(pull.ErrNotS4, "check --url and --api"),
	onError(tresor.ErrNotWhole, "check the ID, the version of the interface and your rights, or ask the archive's operator"),
	onError(tresor.ErrEmpty, "the evidence comes in the answers to ArchiveRetrieval, ArchiveEvidence and RetrievePO"),
	onError(cms.ErrNoRecord, "add one with erskit cms protect"),
	onError(container.ErrNoRecord, "if its record is a separate file, name that first; erskit create makes one for the whole file"),
	onError(holder.ErrCoversWithin, "erskit extract RECORD PACKAGE -o DIR writes those objects as files"),
	onError(holder.ErrEmbedded, "get its records with erskit extract"),
	onError(container.ErrFrozen, "protect the whole file with erskit create instead"),
	onError(pipeline.ErrProfile, "without --profile tr-esor it is written with a warning"),
	onError(convert.ErrReplaceNeeded, "--replace does that"),

	onFinding(rule.StillDue, "renew it, or cover it if it is frozen, with an authority whose certificate lasts longer"),
	onFinding(rule.HistoryHidden, "--tsa seals the record instead"),
	onError(archive.ErrWrapped, "write the renewed record with -o, or migrate the directory first"),
	onFinding(rule.MembersLeft, "name all members, or use --map; erskit unwrap gives the record back as it stood"),
	onFinding(rule.ValidationOutside, "--embed-validation does so now"),
	onFinding(rule.LeftFrozen, "if another record covers it, keep that other record renewed; --force then renews this one all the same, and keeps the old file"),
	onError(errHasRecord, "--skip-existing passes over files that have a record, and erskit renew keeps a record alive"),
	onError(holder.ErrUnreadMember, "make that file readable, or move it away"),
	onError(creation.ErrMayBeMember, "restore it from a copy, or give --force if it is a new file"),
	onError(guard.ErrUnreadRecord, "make that record readable, or give --force, which keeps the old file under .erskit/superseded"),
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

	onError(audit.ErrNotResult, "run verify DIR, migrate or compare SRC DST with --json, and keep its standard output"),
	onError(layout.ErrAmbiguous, "pair them with --map"),
	onError(layout.ErrStoredMap, "if that is right, name the map with --map"),

	onError(ltap.ErrNotStore, "name a new directory, and bring them in with erskit ltap import"),
	onError(ltap.ErrNoData, "put it beside the record, or pair them with --map or --data-root"),
}
