package ltap_test

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/ltap"
)

var services = []ltap.Service{ltap.ServiceArchive, ltap.ServiceStatus, ltap.ServiceVerify, ltap.ServiceExport, ltap.ServiceListIDs, ltap.ServiceDelete}

func TestAnothersObjectLooksLikeNone(t *testing.T) {
	s, empty := start(t), start(t)
	owner := s.clientWith(certificateWithKey("owner"))
	request := owner.NewRequest(ltap.ServiceArchive, opaque("secret"))
	request.TransactionID = "t-1"
	s.tsa.down.Store(true)
	artifact := Must(owner.Do(t.Context(), request)).Data[0].Content.(ltap.Artifact)
	reference := ltap.Reference(artifact)
	probe := func(stranger *ltap.Client) {
		for _, data := range [][]ltap.Element{
			nil, {{Content: reference}}, {{Content: artifact}}, {{Imprint: imprint(ers.SHA256, "secret")}},
			{{Content: reference, Imprint: imprint(ers.SHA256, "a wrong guess")}},
		} {
			for _, request.Information.Service = range services {
				request.Data = data
				got, want := Must(stranger.Do(t.Context(), request)), Must(empty.Do(t.Context(), request))
				got.Information, want.Information = nil, nil
				if diff := cmp.Diff(want, got); diff != "" {
					t.Errorf("%s of %+v: %s", request.Information.Service, data, diff)
				}
			}
		}
	}
	stranger := s.clientWith(certificateWithKey("stranger"))
	probe(stranger)
	s.tsa.down.Store(false)
	checkHolds(t, owner, reference, "secret")
	probe(stranger)
	probe(s.Client)
	if first := s.ask(ltap.ServiceArchive, opaque("secret")); first.Notice.Status != ltap.Waiting || first.Data[0].Content == artifact {
		t.Errorf("the same data from another client got %+v", first)
	}
	Must(s, s.Delete(t.Context(), s.put("secret")))
	if checkHolds(t, owner, reference, "secret"); !slices.Equal(all(t, owner), []ltap.Reference{reference}) {
		t.Errorf("the owner lists %v", all(t, owner))
	}
}

func TestRecordHoldsNoDigestOfAnothersData(t *testing.T) {
	s := start(t)
	other := s.clientWith(certificateWithKey("other"))
	s.tsa.down.Store(true)
	Must(other.Do(t.Context(), other.NewRequest(ltap.ServiceArchive, opaque("secret"))))
	s.ask(ltap.ServiceArchive, opaque("mine"))
	s = s.restart(ltap.ServerOptions{})
	record := Must(s.Export(t.Context(), s.put("mine"), ers.ASN1)).Record
	if checkPlainDirectory(t, s.dir, 4); s.tsa.granted.Load() != 1 {
		t.Fatal("the two do not share a time-stamp")
	}
	if bytes.Contains(record.Bytes(), ers.SHA256.Sum([]byte("secret"))) {
		t.Error("the record gives the neighbour away")
	}
}

func TestNoValueBecomesAPath(t *testing.T) {
	outside := t.TempDir()
	bait := Write(t, outside, "bait/data", "bait")
	s := startIn(t, filepath.Join(outside, "store"), ltap.ServerOptions{})
	own := s.put("own")
	for _, value := range []string{
		".", "..", "../bait", "../../bait", "../../../bait", "../../../../bait", filepath.Dir(bait), `..\..\bait`, "a\x00b", "x.ers",
		string(own) + "/", string(own) + "/../" + string(own), strings.ToUpper(string(own)) + "A", strings.Repeat("n", 5000),
	} {
		for _, service := range services {
			r := s.ask(service, ltap.Element{Content: ltap.Reference(value)})
			if len(r.Data) > 0 || r.Notice.Status != ltap.Rejection && service != ltap.ServiceDelete {
				t.Errorf("%s of %.40q got %+v", service, value, r)
			}
		}
		request := s.NewRequest(ltap.ServiceArchive, ltap.Element{Content: ltap.Opaque("data"), MetaData: ltap.MetaData{
			ltap.Attribute(ltap.AttributeName, value), ltap.Attribute(value, value),
		}})
		request.TransactionID, request.Information.RequestorID = value, []ltap.GeneralName{ltap.URIName(value)}
		if name := Must(s.Status(t.Context(), s.settle(request).Data[0].Content.(ltap.Reference))).Name; name != value {
			t.Errorf("the name %.40q became %.40q", value, name)
		}
	}
	checkHolds(t, s.Client, own, "own")
	expected := regexp.MustCompile(`^(\.|bait(/data)?|store(/ltap-store\.json|/\.erskit(/ltap(/index\.db|/waiting|/deleted)?)?|` +
		`/objects(/[0-9a-f]{2}(/[0-9a-f]{32}(/data(\.ers(\.xml)?)?|/object\.json)?)?)?)?)$`)
	Must(outside, fs.WalkDir(os.DirFS(outside), ".", func(path string, _ fs.DirEntry, err error) error {
		if !expected.MatchString(path) {
			t.Errorf("%s was made", path)
		}
		return err
	}))
	if string(Must(os.ReadFile(bait))) != "bait" {
		t.Error("a file outside the store changed")
	}
}
