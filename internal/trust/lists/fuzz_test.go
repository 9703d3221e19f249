package lists_test

import (
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/listtest"
	x "github.com/erskit/erskit/internal/dev/xmlsign"
	"github.com/erskit/erskit/internal/trust/lists"
)

// FuzzRead changes lists after they are signed, when they must say nothing new,
// and before, so that the reader behind the signature is reached too.
func FuzzRead(f *testing.F) {
	f.Add(signedAfter())
	f.Add(signedAfter(`URI=""`, `URI="#list"`, x.Transform(x.Enveloped), xpath("not(ancestor-or-self::ds:Signature)")))
	f.Add(template)
	f.Add(ofLists(1, german).Template(german))
	f.Add(listtest.List{Territory: "DE", Closed: true, Services: []listtest.Service{{Name: "Old", Certificates: raw(Root()),
		History: []listtest.Entry{entry("TSA", "withdrawn", 2020), entry("TSA", "accredited", 2010)}}}}.Template(german))
	f.Fuzz(func(t *testing.T, content string) {
		set := readOne(content, german)
		if l := set.Lists[0]; l.Standing == lists.Authentic {
			anchors := set.Anchors()
			if l.Territory != "DE" || l.Sequence != 1 || len(anchors) != 1 || !anchors[0].Equal(Signer().Cert) || l.Services[0].Name != "Stamps" || !l.Services[0].At(Year(2020)).Qualified {
				t.Fatalf("%s says what was not signed", l)
			}
		}
		set = readOne(signedIfPossible(content), german)
		if l := set.Lists[0]; (l.Standing == lists.Authentic) != (l.Problem == nil) {
			t.Fatalf("%s is %s, and its problem is %v", l, l.Standing, l.Problem)
		}
		for _, anchor := range set.Anchors() {
			s := set.ServicesOf(anchor)[0]
			if end := (lists.Services{s}).EndedBy(Year(2015)); !end.IsZero() && s.At(end).Good {
				t.Fatalf("it is still good at %s", end)
			}
		}
	})
}

func signedIfPossible(template string) (signed string) {
	defer func() { _ = recover() }() // the signer panics on a wrong template
	return x.Sign(template, german, nil)
}
