package main

import (
	"path/filepath"
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

func TestANewChainCoversASupersededMember(t *testing.T) {
	t.Parallel()
	tsa := serveTSA(t, Now())
	for _, renewed := range []string{"S", "S/doc.pdf.ers"} {
		dir := signedDocument(t)
		exits(t, 0, "c14n", Write(t, dir, "a.xml", "<a/>"), "-o", dir+"/S/doc.pdf.p7s", "--force")
		kept := Must(filepath.Glob(dir + "/S/.erskit/superseded/*/doc.pdf.p7s"))[0]
		exits(t, 0, "renew", filepath.Join(dir, renewed), "--hash", "sha512", "--tsa", tsa)
		exits(t, 0, "verify", dir+"/S/doc.pdf.ers", kept, "--integrity-only")
	}
}

func TestASupersededRecordStillCovers(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	inner := string(Create(ers.ASN1, At(2008), "a").Bytes())
	Write(t, dir, "sub/a", "a")
	record := Write(t, dir, "sub/a.ers", inner)
	Write(t, dir, ".erskit/superseded/0123/sub/a.ers.ers", Create(ers.ASN1, At(2009), inner).Bytes())
	tsa := serveTSA(t, Now())
	checkSays(t, exits(t, 4, "renew", record, "--tsa", tsa), "a.ers.ers covers it")
	exits(t, 0, "renew", dir, "--tsa", tsa)
	if contentOf(record) != inner {
		t.Error("the covered record was replaced")
	}
}

func TestAPlainRenewalSealsACarriedGroupWhole(t *testing.T) {
	t.Parallel()
	dir := signedDocument(t)
	exits(t, 0, "migrate", dir+"/S", dir+"/D", "--to", "xml", "--copy-data")
	Write(t, dir, "D/doc.pdf.p7s.ers", Create(ers.ASN1, At(2020), "signature").Bytes())
	checkSays(t, exits(t, 0, "renew", dir+"/D", "--tsa", serveTSA(t, Now())), "1 sealed")
	exits(t, 0, "verify", dir+"/D/doc.pdf.ers.xml", dir+"/D/doc.pdf.p7s", "--integrity-only")
}
