package xades_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	x "github.com/erskit/erskit/internal/dev/xmlsign"
	"github.com/erskit/erskit/internal/wire/xmldsig"
	"github.com/erskit/erskit/verify"
)

func TestWhatCoversWhat(t *testing.T) {
	detached := x.Reference("a.txt")
	counter := "<CounterSignature>" + signature(x.Reference("#note"), property, "") + "</CounterSignature>"
	const note = `<ds:Object Id="note">note</ds:Object>`
	for _, c := range []struct {
		template string
		want     []string
	}{
		{signature(detached, sealing+slot+slot+sealed+"<Later/>", ""), []string{"1.1 [] [] ", "1.1 [] [] "}},
		{signature(detached, property+property, ""), []string{"1.1 [1] [1] record 2 covers it", "1.2 [] [] "}},
		{signature(detached, property+"<ArchiveTimeStamp/>", ""), []string{"1.1 [] [] a later ArchiveTimeStamp covers it"}},
		{signature(detached, property+"<ArchiveTimeStampV2/>", ""), []string{"1.1 [] [] a later ArchiveTimeStampV2 covers it"}},
		{signature(detached, property+`<ArchiveTimeStamp xmlns="urn:other"/>`, ""), []string{"1.1 [] [] "}},
		{signature(detached, counter+property, note), []string{"2.1 [1] [1] record 2 covers it", "1.1 [] [] "}},
		{signature(detached, edit(counter, "#note", "b.xml")+property, ""), []string{"2.1 [1] [] record 2 covers it", "1.1 [] [] "}},
		{signature(detached, property+counter, note), []string{"1.1 [] [] ", "2.1 [] [] "}},
		{signature(detached, counter+"<ArchiveTimeStamp/>", note), []string{"2.1 [] [] a later ArchiveTimeStamp covers it"}},
		{letter(signature(detached, property, "") + signature(detached, property, "")), []string{"1.1 [] [] ", "2.1 [] [] "}},
		{letter(signature(detached, property, "") + signature(document, "", "")), []string{"1.1 [] [] signature 2 covers it"}},
		{letter(signature(detached, property, "") + signature(document, property, "")), []string{"1.1 [1] [] record 2 covers it", "2.1 [] [] "}},
	} {
		text := seal(c.template, ers.ASN1)
		want(t, text, files, verify.Intact, "")
		var got []string
		for _, r := range Must(open(text, files)).Contents().Records {
			got = append(got, fmt.Sprintf("%d.%d %v %v %s", r.Signer, r.Layer, r.CoveredBy, r.RenewedBy, r.Frozen))
		}
		if diff := cmp.Diff(c.want, got); diff != "" {
			t.Error(diff)
		}
	}
	unreadable := edit(seal(letter(signature(detached, property, "")), ers.ASN1), "</letter>", `<Signature xmlns="`+xmldsig.Namespace+`"/></letter>`)
	if Must(open(unreadable, files)).Contents().Records[0].Frozen == "" {
		t.Error("a record is free to change beside a signature that may cover it")
	}
}

func TestUncovered(t *testing.T) {
	for template, wanted := range map[string][]string{
		letter(signature(document, property, "")):                                                                nil,
		letter("loose" + signature(document, property, "")):                                                      nil,
		letter(signature(x.Reference("a.txt"), property, "") + signature(x.Reference("a.txt")+document, "", "")): {"<p> in <letter>", "signature 2", "the tags of <letter>"},
		letter(signature(document, property+strings.Repeat("<L/>", 52), "")):                                     append(slices.Repeat([]string{"<L> in <UnsignedSignatureProperties>"}, 50), "2 more"),
		letter(signature(document, property+"<Later/>", "")):                                                     {"<Later> in <UnsignedSignatureProperties>"},
		letter(`loose<q Id="q"/>` + signature(x.Reference("#q"), property, "") + signature(x.Reference("a.txt"), "", "")): {
			"a.txt", "the text in <letter>", "<p> in <letter>", "signature 2", "the tags of <letter>"},
	} {
		if diff := cmp.Diff(wanted, Must(open(seal(template, ers.XML), files)).Contents().Uncovered); diff != "" {
			t.Error(diff)
		}
	}
}
