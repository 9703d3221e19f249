package archive_test

import (
	"bytes"
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/verify"
)

func signerUntil(end time.Time) *testtsa.Identity {
	return Root().Issue(testtsa.Template{Name: "Until " + end.Format(time.DateOnly), From: Year(2000), Until: end})
}

func TestAnUnusableTokenWritesNothing(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "a", Create(ers.ASN1, At(2020), "a"))
	before := Snapshot(t, dir)
	for _, signer := range []*testtsa.Identity{Root(), signerUntil(Year(2021))} {
		authority := By(signer, time.Time{})
		_, renewErr := renewAll(t, dir, archive.RenewOptions{TSA: authority})
		_, createErr := archive.Create(t.Context(), Data("a"), archive.CreateOptions{TSA: authority})
		_, sealErr := convert.Convert(t.Context(), History(ers.ASN1, "a"), Data("a"), convert.Options{TSA: authority})
		for _, err := range []error{renewErr, createErr, sealErr} {
			if !errors.Is(err, token.ErrUnusable) {
				t.Errorf("%s: %v", signer.Cert, err)
			}
		}
	}
	if !maps.Equal(before, Snapshot(t, dir)) {
		t.Error("a file changed")
	}
}

func TestARenewalThatIsDueAtOnceNeedsForce(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "a", Create(ers.XML, At(2020), "a"))
	before := Snapshot(t, dir)
	options := archive.RenewOptions{TSA: By(signerUntil(time.Now().AddDate(0, 0, 30)), time.Time{})}
	if o := Must(renewAll(t, dir, options))["a.ers.xml"]; !errors.Is(o.Err, archive.ErrWeakens) || !maps.Equal(before, Snapshot(t, dir)) {
		t.Errorf("%+v", o)
	}
	options.Force = true
	o := Must(renewAll(t, dir, options))["a.ers.xml"]
	if kept := slices.Collect(maps.Values(Snapshot(t, filepath.Join(dir, ".erskit")))); !hasCode(o.Findings, "output-superseded") || !slices.Equal(kept, []string{before["a.ers.xml"]}) {
		t.Errorf("%d files are kept: %+v", len(kept), o)
	}
}

func TestOrdinaryRenewalsKeepNoCopy(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "data", Rich(ers.ASN1))
	put(t, dir, "data", Rich(ers.XML))
	put(t, dir, "carried", Must(convert.Convert(t.Context(), History(ers.ASN1, "carried"), nil, convert.Options{})).Record)
	// The seal holds these very bytes, and so does not freeze the file that they came from.
	source := History(ers.ASN1, "sealed")
	put(t, dir, "sealed", source)
	put(t, dir, "sealed", Must(convert.Convert(t.Context(), source, Data("sealed"), convert.Options{TSA: At(2021)})).Record)
	for _, h := range []ers.Hash{"", ers.SHA512} {
		for name, o := range Must(renewAll(t, dir, archive.RenewOptions{TSA: Now(), Hash: h})) {
			if o.Err != nil || o.Unchanged || hasCode(o.Findings, "output-superseded") {
				t.Errorf("%s: %v %v", name, o.Err, o.Findings)
			}
		}
	}
}

func TestWorkOnALapsedRecordWarns(t *testing.T) {
	lapsed := Create(ers.ASN1, By(signerUntil(Year(2015)), Year(2010)), "a")
	results := []*convert.Result{Must(archive.Renew(t.Context(), lapsed, Data("a"), archive.RenewOptions{TSA: Now()}))}
	for _, method := range []convert.Method{convert.Direct, convert.Carried, convert.Sealed} {
		results = append(results, Must(convert.Convert(t.Context(), lapsed, Data("a"), convert.Options{Method: method, TSA: Now()})))
	}
	for _, result := range results {
		later := Must(verify.Integrity().Verify(t.Context(), result.Record, Data("a")...))
		if !hasCode(result.Report.Findings, "renew-by-passed") || later.RenewBy.Year() != 2015 {
			t.Errorf("%s: renewBy is %s, after %v", result.Method, later.RenewBy, result.Report.Findings)
		}
	}
}

func TestAMemberWithAYoungerRecordStaysInItsGroup(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "doc", Create(ers.ASN1, At(2006), "doc", "signature"))
	put(t, dir, "signature", Create(ers.ASN1, At(2020), "signature"))
	options := archive.RenewOptions{TSA: Now(), Hash: ers.SHA512}
	Must(dir, archive.RenewFiles(t.Context(), Must(archive.Directory{Path: dir}.ToRenew(t.Context(), options)), options, func(convert.Outcome) {}))
	record := Must(anyers.ReadFile(filepath.Join(dir, "doc.ers")))
	if report := Must(verify.Integrity().Verify(t.Context(), record, Data("signature")...)); len(record.Chains) != 2 || report.Verdict != verify.Intact {
		t.Error(report.Findings)
	}
}

func TestASealCoversItsValidationData(t *testing.T) {
	crl := ers.Attribute{Kind: ers.KindCRL, Value: Root().CRL(testtsa.List{From: Year(2019), Until: Year(2022)})}
	ocsp := ers.Attribute{Kind: ers.KindOCSP, Value: Root().OCSP(testtsa.Answer{About: Signer(), From: Year(2019)})}
	given := Must(verify.New(verify.Options{IntegrityOnly: true, Group: true, Validation: []ers.Attribute{ocsp, crl, crl}}))
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		seal := Must(convert.Convert(t.Context(), History(ers.ASN1, "a"), Data("a"), convert.Options{To: syntax, Method: convert.Sealed, TSA: At(2021), Verifier: given})).Record
		Must(archive.Renew(t.Context(), seal, Data("a"), archive.RenewOptions{TSA: Now(), Hash: ers.SHA512}))
		for _, kinds := range [][]ers.Kind{{ers.KindCRL}, {ers.KindOCSP}, {ers.KindCRL, ers.KindOCSP}} {
			cut := seal.Evidence
			cut.Info = slices.DeleteFunc(slices.Clone(cut.Info), func(a ers.Attribute) bool { return slices.Contains(kinds, a.Kind) })
			if report := Must(verify.Integrity().Verify(t.Context(), Must(Codecs[syntax].Encode(&cut)), Data("a")...)); report.Verdict != verify.Invalid {
				t.Errorf("without %v it is %s", kinds, report.Verdict)
			}
		}
	})
}

func TestStrayValidationDataIsMovedIntoTheToken(t *testing.T) {
	certificate := testtsa.Root(testtsa.Template{Name: "Another", From: Year(2000), Until: Year(2100)}).Cert.Raw
	source := Must(Create(ers.XML, At(2020), "a").WithValidation([]ers.Attribute{{Kind: ers.KindCertificate, Value: certificate}}))
	direct := Must(convert.Convert(t.Context(), source, Data("a"), convert.Options{}))
	if !hasCode(direct.Report.Findings, "validation-outside-token") || !bytes.Equal(direct.Record.Initial().Token, source.Initial().Token) {
		t.Error(direct.Report.Findings)
	}
	for _, result := range []*convert.Result{
		Must(convert.Convert(t.Context(), source, Data("a"), convert.Options{EmbedValidation: true})),
		Must(archive.Renew(t.Context(), direct.Record, nil, archive.RenewOptions{TSA: Now()})),
	} {
		if hasCode(result.Report.Findings, "validation-outside-token") || !bytes.Contains(result.Record.Initial().Token, certificate) {
			t.Errorf("%s: %v", result.Method, result.Report.Findings)
		}
	}
}

func TestXMLPastALimitIsNotStampedAsPlainBytes(t *testing.T) {
	deep := strings.Repeat("<a>", limits.XMLDepth+1) + strings.Repeat("</a>", limits.XMLDepth+1)
	if _, err := archive.Create(t.Context(), Data(deep), archive.CreateOptions{TSA: Now(), Syntaxes: []ers.Syntax{ers.XML}}); !errors.As(err, new(*limits.Error)) {
		t.Errorf("err = %v", err)
	}
}
