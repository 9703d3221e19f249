package archive_test

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/verify"
)

func entriesOf(dir string) iter.Seq[archive.Entry] {
	return Must(archive.Directory{Path: dir}.Entries())
}

// renewAll returns the outcomes by the records' base names.
func renewAll(t *testing.T, dir string, options archive.RenewOptions) (map[string]convert.Outcome, error) {
	outcomes := map[string]convert.Outcome{}
	err := archive.RenewFiles(t.Context(), entriesOf(dir), options, func(o convert.Outcome) { outcomes[filepath.Base(o.Record)] = o })
	return outcomes, err
}

func put(t *testing.T, dir, name string, record *ers.Record) {
	Write(t, dir, name, name)
	Write(t, dir, name+layout.Suffix(record.Syntax == ers.XML), record.Bytes())
}

func hasCode(findings []verify.Finding, code string) bool {
	return slices.ContainsFunc(findings, func(f verify.Finding) bool { return f.Code == code })
}

func TestTwinsAreNativeAndShareOneRequest(t *testing.T) {
	dir, authority := t.TempDir(), Now()
	Write(t, dir, "loose.xml", "<a  b='1'/>")
	Write(t, dir, "sub/plain.txt", "plain")
	options := archive.CreateOptions{TSA: authority, Syntaxes: []ers.Syntax{ers.ASN1, ers.XML}}
	if err := archive.CreateFiles(t.Context(), archive.DataFiles(dir), options, func(convert.Outcome) {}); err != nil || authority.Requests.Load() != 1 {
		t.Fatalf("%d requests, err = %v", authority.Requests.Load(), err)
	}
	strict, records := Must(verify.New(verify.Options{IntegrityOnly: true, Profile: verify.Strict, Group: true})), 0
	for report, err := range archive.Verify(t.Context(), strict, entriesOf(dir)) {
		if records++; err != nil || report.Verdict != verify.Intact {
			t.Errorf("%s: %v %v", report.Record, err, report.Findings)
		}
	}
	before, refused := Snapshot(t, dir), 0
	err := archive.CreateFiles(t.Context(), archive.DataFiles(dir), options, func(o convert.Outcome) {
		if errors.Is(o.Err, fs.ErrExist) {
			refused++
		}
	})
	if err != nil || records != 4 || refused != 4 || authority.Requests.Load() != 1 || !maps.Equal(before, Snapshot(t, dir)) {
		t.Errorf("%d records; a second run refused %d, err = %v", records, refused, err)
	}
}

func TestMixedDirectoryTakesOneRequestForEachHash(t *testing.T) {
	dir, authority := t.TempDir(), Now()
	put(t, dir, "a", Create(ers.ASN1, At(2020), "a"))
	put(t, dir, "b", Create(ers.XML, At(2020), "b"))
	put(t, dir, "c", History(ers.ASN1, "c"))
	put(t, dir, "d", History(ers.XML, "d"))
	put(t, dir, "broken", Create(ers.XML, At(2020), "other data"))
	broken := Snapshot(t, dir)["broken.ers.xml"]
	outcomes := Must(renewAll(t, dir, archive.RenewOptions{TSA: authority}))
	for name, o := range outcomes {
		if isBroken := name == "broken.ers.xml"; isBroken != errors.As(o.Err, new(*verify.RefusedError)) || !isBroken && o.Method != archive.TimeStampRenewal {
			t.Errorf("%s: %+v", name, o)
		}
	}
	if len(outcomes) != 5 || authority.Requests.Load() != 2 || Snapshot(t, dir)["broken.ers.xml"] != broken {
		t.Errorf("%d outcomes from %d requests", len(outcomes), authority.Requests.Load())
	}
}

func TestDueRenewsInTheWayThatIsDue(t *testing.T) {
	dir := t.TempDir()
	expiring := Root().Issue(testtsa.Template{Name: "Expiring", From: Year(2000), Until: time.Now().AddDate(0, 0, 30)})
	put(t, dir, "later", Create(ers.ASN1, At(2020), "later"))
	put(t, dir, "soon", Create(ers.ASN1, By(expiring, Year(2020)), "soon"))
	put(t, dir, "sha1", CreateWith(ers.ASN1, ers.SHA1, At(2010), "sha1"))
	before := Snapshot(t, dir)
	outcomes := Must(renewAll(t, dir, archive.RenewOptions{TSA: Now(), DueBy: time.Now().AddDate(0, 0, 90)}))
	for name, want := range map[string]convert.Method{"later.ers": archive.NotDue, "soon.ers": archive.TimeStampRenewal, "sha1.ers": archive.HashTreeRenewal} {
		if outcomes[name].Method != want || (Snapshot(t, dir)[name] == before[name]) != (want == archive.NotDue) {
			t.Errorf("%s: %+v", name, outcomes[name])
		}
	}
}

func TestFailuresLeaveEveryFile(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "a", Create(ers.ASN1, At(2020), "a"))
	put(t, dir, "b", History(ers.XML, "b"))
	before, down := Snapshot(t, dir), Now()
	down.Err = errors.New("down")
	if _, err := renewAll(t, dir, archive.RenewOptions{TSA: down}); !errors.Is(err, down.Err) {
		t.Errorf("err = %v", err)
	}
	if o := Must(renewAll(t, dir, archive.RenewOptions{TSA: At(2019)}))["a.ers"]; !errors.Is(o.Err, archive.ErrUnsound) {
		t.Errorf("a clock that is behind: %+v", o)
	}
	if !maps.Equal(before, Snapshot(t, dir)) {
		t.Error("a file changed")
	}
}

func TestConcurrentRunsKeepEveryRenewal(t *testing.T) {
	const runs, records = 4, 40
	dir := t.TempDir()
	for i := range records {
		name := fmt.Sprint(i)
		put(t, dir, name, Create([]ers.Syntax{ers.ASN1, ers.XML}[i%2], At(2020), name))
	}
	var all sync.WaitGroup
	for range runs {
		all.Go(func() {
			for name, o := range Must(renewAll(t, dir, archive.RenewOptions{TSA: Now()})) {
				if o.Err != nil {
					t.Errorf("%s: %v", name, o.Err)
				}
			}
		})
	}
	all.Wait()
	for report, err := range archive.Verify(t.Context(), verify.Integrity(), entriesOf(dir)) {
		if err != nil || report.Verdict != verify.Intact || len(report.TimeStamps) != 1+runs {
			t.Errorf("%s: %s with %d time-stamps, err = %v", report.Record, report.Verdict, len(report.TimeStamps), err)
		}
	}
}

func TestRenewalKeepsPermissionsAndFollowsLinks(t *testing.T) {
	dir := t.TempDir()
	target, link := Write(t, dir, "store/a.ers", Create(ers.ASN1, At(2020), "a").Bytes()), filepath.Join(dir, "link.ers")
	if err := errors.Join(os.Chmod(target, 0o440), os.Symlink(target, link)); err != nil {
		t.Skip(err)
	}
	err := archive.RenewFiles(t.Context(), slices.Values([]archive.Entry{{Record: link}}), archive.RenewOptions{TSA: Now()}, func(convert.Outcome) {})
	if err != nil || !Must(anyers.ReadFile(target)).Renewed() || Must(os.Stat(target)).Mode().Perm() != 0o440 {
		t.Errorf("mode = %v, err = %v", Must(os.Stat(target)).Mode(), err)
	}
}

func TestValidationDataIsCovered(t *testing.T) {
	from, until := Year(2019), Year(2022)
	items := []ers.Attribute{
		{Kind: ers.KindCertificate, Value: testtsa.Root(testtsa.Template{Name: "Another", From: from, Until: until}).Cert.Raw},
		{Kind: ers.KindCRL, Value: Root().CRL(testtsa.List{From: from, Until: until})},
		{Kind: ers.KindOCSP, Value: Root().OCSP(testtsa.Answer{About: Signer(), From: from, Until: until})},
	}
	options := archive.RenewOptions{TSA: At(2021), Verifier: Must(verify.New(verify.Options{IntegrityOnly: true, Validation: slices.Concat(items, items)}))}
	strict := Must(verify.New(verify.Options{Anchors: [][]byte{Root().Cert.Raw}, Profile: verify.Strict, At: Year(2021)}))
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		renewed := Must(archive.Renew(t.Context(), Create(syntax, At(2020), "a"), nil, options)).Record
		if report := Must(strict.Verify(t.Context(), renewed, Data("a")...)); report.Verdict != verify.Valid {
			t.Fatal(report.Findings)
		}
		first := renewed.Initial()
		held := Must(token.Parse(first.Token)).Material
		if count := len(first.Attributes) + len(held.Certificates) + len(held.CRLs) + len(held.OCSP); count != 2+len(items) {
			t.Errorf("the first time-stamp holds %d items", count)
		}
		needle := items[1].Value
		if syntax == ers.XML {
			needle = base64.StdEncoding.AppendEncode(nil, needle)
		}
		changed := bytes.Clone(renewed.Bytes())
		changed[bytes.Index(changed, needle)+len(needle)-9] ^= 1
		if report := Must(verify.Integrity().Verify(t.Context(), Must(anyers.Parse(changed)), Data("a")...)); !hasCode(report.Findings, "link-mismatch") {
			t.Errorf("the CRL is not covered: %v", report.Findings)
		}
	})
}

func TestRenewingACarriedRecordSealsIt(t *testing.T) {
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		source := History(syntax, "a")
		carried := Must(convert.Convert(t.Context(), source, Data("a"), convert.Options{})).Record
		if _, err := archive.Renew(t.Context(), carried, nil, archive.RenewOptions{TSA: Now()}); !errors.Is(err, ers.ErrNoData) {
			t.Errorf("without data: %v", err)
		}
		result := Must(archive.Renew(t.Context(), carried, Data("a"), archive.RenewOptions{TSA: Now()}))
		if !result.Record.Sealed() || result.Record.Syntax != carried.Syntax || !bytes.Equal(result.Record.Source(), source.Bytes()) || !result.Report.ExistedAt.Equal(Year(2010)) {
			t.Errorf("%s: %+v", result.Method, result.Report)
		}
	})
}

func TestHashTreeRenewalWarnsOfMembersLeft(t *testing.T) {
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		for _, members := range [][]string{{"a"}, {"a", "b"}} {
			result := Must(archive.Renew(t.Context(), History(syntax, "a", "b"), Data(members...), archive.RenewOptions{TSA: Now(), Hash: ers.SHA512}))
			if hasCode(result.Report.Findings, "members-not-renewed") != (len(members) == 1) {
				t.Errorf("with %v: %v", members, result.Report.Findings)
			}
		}
	})
}
