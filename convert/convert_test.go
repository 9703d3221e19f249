package convert_test

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/table/arc"
	"github.com/erskit/erskit/verify"
)

func converted(t *testing.T, source *ers.Record, data []*ers.Object, options convert.Options, want convert.Method) *ers.Record {
	t.Helper()
	result, err := convert.Convert(t.Context(), source, data, options)
	if err != nil || result.Method != want {
		t.Fatalf("want %s, got %+v, %v", want, result, err)
	}
	return result.Record
}

func thereAndBack(t *testing.T, source *ers.Record) *ers.Record {
	t.Helper()
	there := converted(t, source, nil, convert.Options{}, convert.Direct)
	return converted(t, there, nil, convert.Options{}, convert.Direct)
}

func codes(report *verify.Report) (codes []string) {
	for _, f := range report.Findings {
		codes = append(codes, f.Code)
	}
	return codes
}

func TestDirectDropsNothing(t *testing.T) {
	if back := thereAndBack(t, Rich(ers.ASN1)); !bytes.Equal(back.Bytes(), Rich(ers.ASN1).Bytes()) {
		t.Error(sameEvidence(Rich(ers.ASN1), back))
	}
	if back := thereAndBack(t, Rich(ers.XML)); sameEvidence(Rich(ers.XML), back) != "" {
		t.Error(sameEvidence(Rich(ers.XML), back))
	}
}

func TestXMLWithNoASN1FormComesBack(t *testing.T) {
	text := strings.NewReplacer(
		"<ArchiveTimeStampSequence>", `<EncryptionInformation><EncryptionInformationType>1.2.3</EncryptionInformationType><EncryptionInformationValue>a key, in words</EncryptionInformationValue></EncryptionInformation>
<SupportingInformationList xmlns:p="urn:p"><SupportingInformation Type="note">caf&#233; &amp; <p:b at="1&#10;2">more&#13;</p:b><plain xmlns=""/></SupportingInformation></SupportingInformationList><ArchiveTimeStampSequence>`,
		"</TimeStampToken>", `</TimeStampToken><CryptographicInformationList><CryptographicInformation Order="1" Type="SCVP">MAA=</CryptographicInformation></CryptographicInformationList>`,
		"</TimeStamp>", `</TimeStamp><Attributes><Attribute Order="1" Type="z">a long first one</Attribute><Attribute Order="2" Type="urn:oid:2.999.7">BQA=</Attribute><Attribute Order="3">third</Attribute></Attributes>`,
		"http://www.w3.org/2001/10/xml-exc-c14n#", "http://www.w3.org/2006/12/xml-c14n11#WithComments",
	).Replace(string(Create(ers.XML, At(2010), "data").Bytes()))
	source := Must(anyers.Parse([]byte(text)))
	back := thereAndBack(t, source)
	if diff := cmp.Diff(source.Evidence, back.Evidence); diff != "" || len(back.Initial().Attributes) != 4 {
		t.Error(diff)
	}
	peer.Run(t, "", "xmllint", "--noout", "--nonet", "--schema", peer.Schema(t), Write(t, t.TempDir(), "back", back.Bytes()))
}

func TestMethodChoice(t *testing.T) {
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		data, single, renewed := Data("data"), Create(syntax, At(2010), "data"), History(syntax, "data")
		withTSA := convert.Options{TSA: At(2025)}
		converted(t, single, data, withTSA, convert.Direct)
		converted(t, single, data, convert.Options{Method: convert.Carried}, convert.Carried)
		if same := converted(t, renewed, data, convert.Options{To: syntax}, convert.Direct); !bytes.Equal(same.Bytes(), renewed.Bytes()) {
			t.Error("a record of the wanted syntax was changed")
		}
		result := Must(convert.Convert(t.Context(), renewed, nil, convert.Options{}))
		if found := codes(result.Report); result.Method != convert.Carried || !slices.Contains(found, "history-carried") || !slices.Contains(found, "data-not-checked") {
			t.Errorf("%s with %v", result.Method, found)
		}
		converted(t, result.Record, data, withTSA, convert.Restored)
		sealed := converted(t, renewed, data, withTSA, convert.Sealed)
		if back := converted(t, sealed, data, convert.Options{}, convert.Direct); sealed.Initial().Hash != ers.SHA512 || !back.Sealed() || !bytes.Equal(back.Initial().Token, sealed.Initial().Token) {
			t.Error("the seal was dropped on the way back")
		}
		renewedSeal := Renew(sealed, At(2026))
		if nested := converted(t, renewedSeal, data, convert.Options{}, convert.Carried); !bytes.Equal(nested.Source(), renewedSeal.Bytes()) {
			t.Error("the renewed seal is not carried")
		}
		for _, options := range []convert.Options{{Method: convert.Direct}, {Method: convert.Sealed}} {
			if _, err := convert.Convert(t.Context(), renewed, data, options); !errors.As(err, new(*convert.NoMethodError)) {
				t.Errorf("%s: %v", options.Method, err)
			}
		}
	})
}

func TestTouchedCarriedRecordKeepsWhatWasAdded(t *testing.T) {
	evidence := converted(t, History(ers.ASN1, "data"), nil, convert.Options{}, convert.Carried).Evidence
	evidence.Info = append(evidence.Info, ers.Attribute{Kind: ers.KindCertificate, Value: Root().Cert.Raw})
	back := converted(t, Must(Codecs[ers.XML].Encode(&evidence)), Data("data"), convert.Options{}, convert.Direct)
	if len(back.Info) != len(evidence.Info) {
		t.Errorf("%d attributes came back", len(back.Info))
	}
}

func TestWarnings(t *testing.T) {
	group, digest := Create(ers.ASN1, At(2010), "a", "b"), Must(ers.Digests("a", map[ers.Hash][]byte{ers.SHA256: ers.SHA256.Sum([]byte("a"))}))
	seal := func(h ers.Hash) convert.Options {
		return convert.Options{Method: convert.Sealed, TSA: At(2020), Hash: h}
	}
	for want, result := range map[string]*convert.Result{
		"source-sealed":                            Must(convert.Convert(t.Context(), group, Data("a", "b"), seal(""))),
		"members-not-renewed source-sealed":        Must(convert.Convert(t.Context(), group, Data("a"), seal(""))),
		"hash-weakened already-weak source-sealed": Must(convert.Convert(t.Context(), group, Data("a", "b"), seal(ers.SHA1))),
		"xml-data-unseen":                          Must(convert.Convert(t.Context(), group, []*ers.Object{digest}, convert.Options{})),
	} {
		if got := strings.Join(codes(result.Report), " "); got != want {
			t.Errorf("want %s, got %s", want, got)
		}
	}
}

func TestXMLData(t *testing.T) {
	const loose, canonical = "<a  b='1'/>", `<a b="1"></a>`
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		source := Create(syntax, At(2010), loose)
		_, err := convert.Convert(t.Context(), source, Data(loose), convert.Options{})
		if refusal, ok := errors.AsType[*convert.NoMethodError](err); !ok || !strings.Contains(refusal.Remedy, "seal") || strings.Contains(refusal.Remedy, "canonical form") != (syntax == ers.XML) {
			t.Errorf("err = %v", err)
		}
		converted(t, source, Data(loose), convert.Options{TSA: At(2025)}, convert.Sealed)
	})
	converted(t, Create(ers.XML, At(2010), loose), Data(canonical), convert.Options{}, convert.Direct)
	const commented = `<a xmlns:unused="urn:u"><!-- c --></a>`
	record := converted(t, Create(ers.ASN1, At(2010), commented), Data(commented), convert.Options{}, convert.Direct)
	if uri := record.Chains[0].Canonicalization.URI; !strings.HasSuffix(uri, "20010315#WithComments") {
		t.Errorf("the method is %s", uri)
	}
}

func TestStampsThatXMLCannotExpress(t *testing.T) {
	h := ers.SHA256
	leaf, sibling := h.Sum([]byte("data")), h.Sum(nil)
	for cause, stamp := range map[string]ers.Stamp{
		"single-leaf-hashed": {Tree: ers.ReducedTree{{leaf}, {sibling}}, Token: At(2010).Token("sha256", h.Node(h.Sum(leaf), sibling))},
		"one algorithm":      {Tree: ers.ReducedTree{{leaf, sibling}}, Token: At(2010).Token("sha512", ers.SHA512.Sum(h.Node(leaf, sibling)))},
		"no sibling":         {Tree: ers.ReducedTree{{leaf}, {}}, Token: At(2010).Token("sha256", h.Sum(leaf))},
		"not an RFC 3161":    {Tree: ers.ReducedTree{{leaf}}, Token: SignedData([]byte("other"), 1)},
	} {
		stamp.Hash, stamp.TokenType = h, ers.RFC3161
		source := Must(Codecs[ers.ASN1].Encode(&ers.Evidence{Chains: []ers.Chain{{Stamps: []ers.Stamp{stamp}}}}))
		if _, err := convert.Convert(t.Context(), source, Data("data"), convert.Options{}); !errors.As(err, new(*convert.NoMethodError)) || !strings.Contains(err.Error(), cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
		if cause != "not an RFC 3161" {
			converted(t, source, Data("data"), convert.Options{TSA: At(2025)}, convert.Sealed)
		}
	}
}

func TestSwappedOrAlteredSourceIsInvalid(t *testing.T) {
	EachSyntax(t, func(t *testing.T, syntax ers.Syntax) {
		source := History(syntax, "data")
		for _, options := range []convert.Options{{}, {TSA: At(2025)}} {
			outer := Must(convert.Convert(t.Context(), source, Data("data"), options)).Record
			verdict := func(replacement []byte, keepChecksum bool) verify.Verdict {
				evidence := outer.Evidence
				evidence.Info = slices.DeleteFunc(slices.Clone(evidence.Info), func(a ers.Attribute) bool { return a.Type == arc.SourceChecksum && !keepChecksum })
				evidence.Info[0].Value = replacement
				return Must(verify.Integrity().Verify(t.Context(), Must(Codecs[outer.Syntax].Encode(&evidence)), Data("data")...)).Verdict
			}
			if verdict(source.Bytes(), false) != verify.Intact {
				t.Fatal("the control is not intact")
			}
			// A forger would drop the checksum, so the tie must hold without it.
			for name, other := range map[string]*ers.Record{"older": Create(syntax, At(2001), "data"), "of other data": History(syntax, "other")} {
				if got := verdict(other.Bytes(), false); got != verify.Invalid {
					t.Errorf("swapped for a record %s: %s", name, got)
				}
			}
			if got := verdict(Create(syntax, At(2010), "data").Bytes(), true); got != verify.Invalid {
				t.Errorf("swapped for its own earlier state: %s", got)
			}
			for offset := 0; offset < len(source.Bytes()); offset += 37 {
				altered := bytes.Clone(source.Bytes())
				if altered[offset] ^= 1; verdict(altered, true) != verify.Invalid {
					t.Errorf("byte %d was altered unnoticed", offset)
				}
			}
		}
	})
}

func TestDraft01(t *testing.T) {
	data, toRFC := Data("data"), convert.Options{To: ers.ASN1}
	renewed, rehashed := Must(anyers.Parse(Draft01("data", false))), Must(anyers.Parse(Draft01("data", true)))
	if report := Must(verify.Integrity().Verify(t.Context(), rehashed, data...)); report.Verdict != verify.Intact || !slices.Equal(report.Dialects, []string{"draft-01"}) {
		t.Fatal(report.Dialects, report.Findings)
	}
	direct := converted(t, renewed, data, toRFC, convert.Direct)
	if direct.Draft || sameEvidence(renewed, direct) != "" || len(direct.Info) != 1 || direct.Encryption.Type != "1.2.3.4" {
		t.Errorf("%+v", direct.Evidence)
	}
	for _, record := range []*ers.Record{converted(t, rehashed, data, toRFC, convert.Carried), converted(t, renewed, data, convert.Options{}, convert.Carried)} {
		if record.Draft || !Must(anyers.Source(record)).Draft {
			t.Error("the draft is not carried in a standard record")
		}
	}
	dir := t.TempDir()
	if verdict := peer.BouncyCastleVerdicts(t, [][]string{{Write(t, dir, "record", direct.Bytes()), Write(t, dir, "data", "data")}})[0]; verdict != "ok" {
		t.Error(verdict)
	}
}
