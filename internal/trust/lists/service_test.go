package lists_test

import (
	"strings"
	"testing"
	"time"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/listtest"
	x "github.com/erskit/erskit/internal/dev/xmlsign"
	"github.com/erskit/erskit/internal/trust/lists"
)

func withHistory(history ...listtest.Entry) lists.Services {
	l := listtest.List{Territory: "DE", Services: []listtest.Service{{Name: "Stamps", Certificates: raw(Signer()), History: history}}}
	return readAll(raw(german), l.Sign(german)).ServicesOf(Signer().Cert)
}

func entry(kind, status string, from int) listtest.Entry {
	return listtest.Entry{Type: kind, Status: status, From: Year(from)}
}

func TestStatus(t *testing.T) {
	const qtst = "TSA/QTST"
	extended := func(critical, name string) []listtest.Entry {
		return []listtest.Entry{{Type: qtst, Status: "granted", From: Year(2010), Extensions: `<Extension Critical="` + critical + `"><` + name + `/></Extension>`}}
	}
	for _, c := range []struct {
		want    string // in 2005, 2010 ... 2030: qualified, good, or neither
		history []listtest.Entry
	}{
		{"-ggQQQ", []listtest.Entry{entry(qtst, "granted", 2010)}},
		{"--g-QQ", []listtest.Entry{entry(qtst, "granted", 2025), entry(qtst, "granted", 2012), entry(qtst, "withdrawn", 2020)}},
		{"-gg---", []listtest.Entry{entry(qtst, "withdrawn", 2020), entry(qtst, "granted", 2020), entry(qtst, "granted", 2010)}},
		{"ggg---", []listtest.Entry{entry(qtst, "accredited", 2015), entry(qtst, "supervisionincessation", 2010), entry(qtst, "undersupervision", 2005)}},
		{"------", []listtest.Entry{entry(qtst, "accreditationrevoked", 2015), entry(qtst, "supervisionceased", 2010), entry(qtst, "unheard-of", 2005)}},
		{"ggg-gQ", []listtest.Entry{
			entry(qtst, "granted", 2030), entry("TSA/TSS-QC", "granted", 2025), entry("TSA", "deprecatedatnationallevel", 2020),
			entry(qtst, "recognisedatnationallevel", 2015), entry("TSA/TSS-AdESQCandQES", "setbynationallaw", 2010), entry("TSA", "accredited", 2005)}},
		{"-gg---", []listtest.Entry{entry("CA/QC", "granted", 2020), entry(qtst, "granted", 2010)}},
		{"-ggQQQ", extended("true", "TakenOverBy")},
		{"-ggQQQ", extended("false", "Unknown")},
		{"------", extended("true", "Unknown")},
		{"------", extended("1", "Unknown")},
	} {
		service, got := withHistory(c.history...)[0], ""
		for year := 2005; year <= 2030; year += 5 {
			switch status := service.At(Year(year)); {
			case status.Qualified && status.Good:
				got += "Q"
			case status.Good:
				got += "g"
			case !status.Qualified:
				got += "-"
			}
		}
		if got != c.want {
			t.Errorf("%v gives %s, not %s", c.history, got, c.want)
		}
	}
	if len(withHistory(entry("CA/QC", "granted", 2010))) > 0 {
		t.Error("a CA for signatures gives an anchor")
	}
}

func TestEndsOfAGoodStatus(t *testing.T) {
	s := withHistory(entry("TSA", "withdrawn", 2030), entry("TSA", "granted", 2025), entry("TSA", "deprecatedatnationallevel", 2023),
		entry("TSA", "withdrawn", 2022), entry("TSA", "granted", 2018), entry("TSA", "accredited", 2010))
	for at, want := range map[int]time.Time{2005: {}, 2012: {}, 2017: time.Date(2016, 6, 30, 22, 0, 0, 0, time.UTC), 2024: Year(2022), 2025: {}} {
		if got := s.EndedBy(Year(at)); !got.Equal(want) {
			t.Errorf("by %d it had ended on %s", at, got)
		}
	}
	if !s.End().Equal(Year(2030)) || !s.GoodAgain(Year(2022)).Equal(Year(2025)) || !s.GoodAgain(Year(2030)).IsZero() {
		t.Error(s.End(), s.GoodAgain(Year(2022)), s.GoodAgain(Year(2030)))
	}
}

func TestWhoseListQualifies(t *testing.T) {
	for _, c := range []struct {
		territory, voucher string
		want               bool
	}{{"IS", "", true}, {"RS", "", false}, {"RS", "EU", true}, {"RS", "XX", false}} {
		contents := [][]byte{national(c.territory, 1).Sign(german)}
		if c.voucher != "" {
			contents = append(contents, listtest.List{Territory: c.voucher, OfLists: true, Pointers: []listtest.Pointer{pointer(c.territory, german)}}.Sign(first))
		}
		status := readAll(raw(first, german), contents...).ServicesOf(Signer().Cert)[0].At(Year(2020))
		if !status.Good || status.Qualified != c.want {
			t.Errorf("%+v: %+v", c, status)
		}
	}
}

func TestOneBadPartSpoilsNoOther(t *testing.T) {
	l := listtest.List{Territory: "DE", Services: []listtest.Service{
		listtest.Granted("Mixed", []byte("no certificate"), []byte("???"), Signer().Cert.Raw, Root().Cert.Raw),
		{Name: "Undated", Certificates: raw(stranger), History: []listtest.Entry{entry("TSA", "granted", 2010), entry("TSA", "withdrawn", 2011)}},
	}}
	set := readOne(x.Sign(edit(l.Template(german), ">Pz8/<", ">???<", "2011-01-01", "soon", "<TSPService>", "<TSPService><ServiceHistory><ServiceHistoryInstance><ServiceTypeIdentifier>"+
		"http://uri.etsi.org/TrstSvc/Svctype/TSA</ServiceTypeIdentifier></ServiceHistoryInstance></ServiceHistory></TSPService><TSPService>"), german, nil), german)
	_, unparsed := set.Lists[0].Services[0].Parsed()
	if omitted := set.Lists[0].Omitted; len(set.Anchors()) != 2 || len(unparsed) != 1 || len(omitted) != 3 || !strings.Contains(omitted[0].Error(), "no current entry") || !strings.Contains(omitted[2].Error(), "Undated") {
		t.Error(set.Anchors(), unparsed, omitted)
	}
}
