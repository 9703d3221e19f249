package verify_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/verify"
)

func trusting(at time.Time) verify.Options {
	return verify.Options{Anchors: [][]byte{Root().Cert.Raw}, At: at}
}

// judge verifies a record of "data".
func judge(t testing.TB, options verify.Options, record *ers.Record) *verify.Report {
	return Must(Must(verify.New(options)).Verify(t.Context(), record, Data("data")...))
}

func find(report *verify.Report, code string) *verify.Finding {
	if i := slices.IndexFunc(report.Findings, func(f verify.Finding) bool { return f.Code == code }); i >= 0 {
		return &report.Findings[i]
	}
	return nil
}

func TestAnyTreeVerifiesInBothSyntaxes(t *testing.T) {
	grouped := Must(verify.New(verify.Options{IntegrityOnly: true, Group: true, Profile: verify.Strict}))
	Property(t, func(p *rapid.T) {
		h := rapid.SampledFrom([]ers.Hash{ers.SHA1, ers.SHA256, ers.SHA512, ers.SHA3_224, ers.RIPEMD160}).Draw(p, "hash")
		// So few texts make equal leaves and equal siblings common.
		groups := rapid.SliceOfN(rapid.SliceOfN(rapid.StringMatching("[a-f]"), 1, 4), 1, 40).Draw(p, "groups")
		members, leaves := make([][][]byte, len(groups)), make([][]byte, len(groups))
		for i, group := range groups {
			for _, text := range group {
				members[i] = append(members[i], h.Sum([]byte(text)))
			}
			if leaves[i] = members[i][0]; len(group) > 1 {
				leaves[i] = h.Node(members[i]...)
			}
		}
		tree := Must(ers.BuildTree(h, rapid.IntRange(2, 7).Draw(p, "arity"), leaves))
		i := rapid.IntRange(0, len(groups)-1).Draw(p, "object")
		stamp := ers.Stamp{Hash: h, Tree: tree.Reduce(i, members[i]...), Token: At(2010).Token(string(h), tree.Root()), TokenType: ers.RFC3161}
		for syntax, codec := range Codecs {
			record := Must(codec.Encode(&ers.Evidence{Chains: []ers.Chain{{Stamps: []ers.Stamp{stamp}}}}))
			if report := Must(grouped.Verify(t.Context(), record, Data(groups[i]...)...)); report.Verdict != verify.Intact {
				p.Fatal(syntax, report.Findings)
			}
			if report := Must(verify.Integrity().Verify(t.Context(), record, Data("z")...)); report.Verdict != verify.Invalid {
				p.Fatal(syntax, "covers other data")
			}
		}
	})
}

// coveredBytes returns the offsets in a record of two chains that a hash or a
// signature covers: all of the first chain, and of the second its hashes and its TSTInfo's time.
func coveredBytes(record *ers.Record) (offsets []int) {
	data := record.Bytes()
	add := func(start, length int) {
		for i := range length {
			offsets = append(offsets, start+i)
		}
	}
	if record.Syntax == ers.XML {
		start := bytes.Index(data, []byte("<ArchiveTimeStampSequence>"))
		add(start, bytes.Index(data, []byte(`<ArchiveTimeStampChain Order="2"`))-start)
		add(bytes.LastIndex(data, []byte("<DigestValue>")), 100)
		return offsets
	}
	fields := ber.Open(data)
	fields.Any()
	fields.Any()
	chain := fields.Enter(ber.Sequence).Any().Full
	add(bytes.Index(data, chain), len(chain))
	for _, value := range append(slices.Concat(record.Latest().Tree...), Must(token.Parse(record.Latest().Token)).Serial, []byte("20200101000000Z")) {
		add(bytes.Index(data, value), len(value))
	}
	return offsets
}

func TestNoChangeToACoveredByteIsIntact(t *testing.T) {
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		record := History(syntax, "data")
		offsets := coveredBytes(record)
		intactAfter := func(offset int, mask byte) bool {
			data := bytes.Clone(record.Bytes())
			data[offset] ^= mask
			changed, err := anyers.Parse(data)
			// Within tags and between line ends, XML has several spellings of white space.
			sameXML := syntax == ers.XML && bytes.ContainsAny(data[offset:offset+1], " \t\r\n") && bytes.ContainsAny(record.Bytes()[offset:offset+1], " \n")
			return err == nil && !sameXML && judge(t, verify.Options{IntegrityOnly: true}, changed).Verdict.Good()
		}
		for _, offset := range offsets {
			if intactAfter(offset, 1) {
				t.Errorf("byte %d", offset)
			}
		}
		Property(t, func(p *rapid.T) {
			if intactAfter(rapid.SampledFrom(offsets).Draw(p, "offset"), rapid.ByteMin(1).Draw(p, "mask")) {
				p.Fatal("intact")
			}
		})
	})
}

func TestDataIsReadOnce(t *testing.T) {
	const text = `<a b="1"></a>`
	opened := 0
	once := func() []*ers.Object {
		opened = 0
		return []*ers.Object{ers.Open("xml", func() (io.ReadCloser, error) {
			opened++
			return io.NopCloser(strings.NewReader(text)), nil
		})}
	}
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		for _, options := range []convert.Options{{}, {TSA: At(2025), Hash: ers.SHA3_512}} {
			result := Must(convert.Convert(t.Context(), History(syntax, text), once(), options))
			if opened != 1 {
				t.Errorf("%s opened the data %d times", result.Method, opened)
			}
			if report := Must(verify.Integrity().Verify(t.Context(), result.Record, once()...)); opened != 1 || report.Verdict != verify.Intact {
				t.Errorf("verifying opened it %d times: %v", opened, report.Findings)
			}
		}
	})
}

func TestRenewedADayLate(t *testing.T) {
	expiry := Year(2015)
	first := By(Root().Issue(testtsa.Template{Name: "First", From: Year(2005), Until: expiry}), Year(2010))
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		record := Create(syntax, first, "data")
		if report := judge(t, trusting(Year(2040)), Renew(record, By(Signer(), expiry))); report.Verdict != verify.Valid {
			t.Error(report.Findings)
		}
		report := judge(t, trusting(Year(2040)), Renew(record, By(Signer(), expiry.AddDate(0, 0, 1))))
		if f := find(report, "renewed-late"); report.Verdict != verify.Indeterminate || f == nil || f.Place != "1.1" || !strings.Contains(f.Message, "2015-01-01") || !strings.Contains(f.Message, "2015-01-02") {
			t.Error(report.Findings)
		}
	})
}

func TestEncryptedData(t *testing.T) {
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		if report := judge(t, verify.Options{IntegrityOnly: true}, Rich(syntax)); report.Verdict != verify.Intact || find(report, "encrypted-data") == nil || find(report, "policy-in-record") == nil {
			t.Error(report.Findings)
		}
		noKey := errors.New("no key")
		v := Must(verify.New(verify.Options{IntegrityOnly: true, Reencrypt: func(info ers.Attribute, plaintext *ers.Object) (*ers.Object, error) {
			if info.Type != "2.999.2" || plaintext.Name != "plaintext" {
				return nil, noKey
			}
			return Data("data")[0], nil
		}}))
		if report := Must(v.Verify(t.Context(), Rich(syntax), Data("plaintext")...)); report.Verdict != verify.Intact || find(report, "encrypted-data") != nil {
			t.Error(report.Findings)
		}
		if _, err := v.Verify(t.Context(), Rich(syntax), Data("other")...); !errors.Is(err, noKey) {
			t.Error(err)
		}
	})
}

func TestNestingIsLimited(t *testing.T) {
	record := Create(ers.ASN1, At(2010), "data")
	for depth := 1; depth <= limits.CarriedDepth+1; depth++ {
		record = Must(Must(ers.Seal(Codecs[ers.ASN1], ers.SHA512, record, nil, Data("data")...)).Stamp(t.Context(), At(2010+depth)))
		report, err := verify.Integrity().Verify(t.Context(), record, Data("data")...)
		if depth <= limits.CarriedDepth && (err != nil || !report.ExistedAt.Equal(Year(2010))) || depth > limits.CarriedDepth && !errors.As(err, new(*limits.Error)) {
			t.Errorf("depth %d: %v", depth, err)
		}
	}
}

func TestCompare(t *testing.T) {
	first, data := Create(ers.ASN1, At(2010), "data"), Data("data")
	for _, c := range []struct {
		second *ers.Record
		data   []*ers.Object
		reason string
		more   int
	}{
		{Create(ers.XML, At(2010), "data"), data, "", 0},
		{Create(ers.XML, At(2010), "data"), nil, "", 0},
		{History(ers.XML, "data"), data, "", 2},
		{History(ers.ASN1, "data"), nil, "without the data", 2},
		{Create(ers.XML, At(2011), "data"), data, "the second record one from 2011", 1},
		{Create(ers.XML, At(2010), "other"), data, "second record is invalid", 1},
		{Create(ers.XML, At(2010), "other"), nil, "first lists differ", 1},
	} {
		got := Must(verify.Integrity().Compare(t.Context(), first, c.second, c.data...))
		if got.Equivalent != (c.reason == "") || !strings.Contains(got.Reason, c.reason) || len(got.OnlyInSecond) != c.more {
			t.Errorf("want %q and %d more, got %+v", c.reason, c.more, got)
		}
	}
}

func TestHTMLShowsGapsAndEscapesNames(t *testing.T) {
	const hostile = "<script>alert(1)</script>\u202e"
	first := By(Root().Issue(testtsa.Template{Name: hostile, From: Year(2005), Until: Year(2015)}), Year(2010))
	for year, gaps := range map[int]int{2014: 0, 2017: 1} {
		record := Renew(Create(ers.XML, first, "data"), At(year))
		report := Must(Must(verify.New(trusting(Year(2030)))).Verify(t.Context(), record, ers.Bytes(hostile, []byte("data"))))
		report.Record = hostile
		var page strings.Builder
		if err := verify.WriteHTML(&page, report); err != nil {
			t.Fatal(err)
		}
		root := fmt.Sprintf("%x", Must(token.Parse(record.Initial().Token)).Imprint)
		if text := page.String(); strings.Contains(text, "<script") || strings.Contains(text, "\u202e") || strings.Contains(text, "ZgotmplZ") ||
			strings.Count(text, `class="gap"`) != gaps || strings.Count(text, `class="span"`) != 2 || strings.Count(text, root) != 2 {
			t.Errorf("renewed in %d:\n%s", year, text)
		}
	}
}
