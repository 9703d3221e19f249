package generator

import (
	"math/big"
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/wire/ber"
)

// withInfoFields adds optional fields to the end of the TSTInfo.
func withInfoFields(fields ...[]byte) edit {
	return inTSTInfo(func(info []byte) []byte { return ber.EncodeSequence(append([][]byte{contents(info)}, fields...)...) })
}

func withGenTime(text string) edit {
	return inTSTInfo(place{4}.replacing(ber.Encode(ber.GeneralizedTime, []byte(text))))
}

func authorityNamed(name []byte) []byte { return ber.Encode(ber.Context(0), name) }

func directoryName(name []byte) []byte { return ber.Encode(ber.Context(4), name) }

func accurateTo(seconds int64) []byte { return ber.EncodeSequence(ber.EncodeInt(seconds)) }

var ordering = ber.Encode(ber.Boolean, []byte{0xff})

// irregular returns a change that RFC 3161 §2.4.2 forbids, and that leaves the time as it is.
func irregular(v *vector) edit {
	return oneOf(v, map[string]edit{
		"no-seconds":        withGenTime("202103010000Z"),
		"offset":            withGenTime("20210301010000+0100"),
		"comma":             withGenTime("20210301000000,5Z"),
		"trailing-zero":     withGenTime("20210301000000.50Z"),
		"millis-1000":       withInfoFields(ber.EncodeSequence(ber.EncodeBig(ber.Primitive(0), big.NewInt(1000)))),
		"millis-0":          withInfoFields(ber.EncodeSequence(ber.Encode(ber.Primitive(0), []byte{0}), ber.Encode(ber.Primitive(1), []byte{1}))),
		"accuracy-negative": withInfoFields(ber.EncodeSequence(ber.Encode(ber.Integer, []byte{0xff}))),
		"accuracy-overfull": withInfoFields(ber.EncodeSequence(ber.EncodeInt(1), null)),
		"other-name":        withInfoFields(authorityNamed(directoryName(root.Cert.Subject.Raw))),
		"not-der":           inTSTInfo(func(info []byte) []byte { return indefinite(info, 1) }),
	})
}

func (profiles) StrictTSTInfo(v inASN1) {
	v.must(tokenSyntax, "The TSTInfo is signed, but the part that the id names is not as the RFC prescribes.")
	v.under(strict)
	v.start(altered(v.invalid(rule.TokenIrregular), irregular(v.vector)))
}

func (tokens) TimeWithOffset(v inASN1) {
	v.unclear(tokenSyntax, "The time has an offset in place of Z. An authority must not write that, but its meaning is plain.")
	v.notice(rule.TokenIrregular)
	v.start(recipe{alter: withGenTime("20210301010000+0100")})
}

func (profiles) StrictAlternativeName(v inASN1) {
	v.must(tokenSyntax, "The TSTInfo names its authority by a DNS name, which only the twin's certificate has among its alternative names.")
	v.under(strict)
	dns := func(name string) []byte { return ber.Encode(ber.Primitive(2), []byte(name)) }
	named := either(v.invalid(rule.TokenIrregular), "other.example", "tsa.example")
	signer := signerWith(root, testtsa.Extension{OID: "2.5.29.17", Value: ber.EncodeSequence(dns(named))})
	v.start(recipe{tsa: testtsa.Authority{Signer: signer}, alter: withInfoFields(authorityNamed(dns("tsa.example")))})
}

func (tokens) LeapSecond(v inBoth) {
	v.should(tokenSyntax, "The token's time has a 60th second on a day without one. The twin's is the leap second that ended 2016.")
	day := either(v.invalid(rule.TokenMalformed), "30", "31")
	v.start(recipe{at: date(2017, 1, 1).Add(-time.Second), alter: withGenTime("201612" + day + "235960Z")})
}

func (tokens) DigestParameters(v inASN1) {
	v.unclear(cite("RFC 5754 §2"), "The SignerInfo gives SHA-256 a parameter, which no signature covers.")
	v.notice(rule.TokenPartsUnjudged)
	parameter := oneOf(v.vector, map[string][]byte{"empty-sequence": ber.EncodeSequence(), "null-with-contents": ber.Encode(ber.Null, []byte{1})})
	v.start(recipe{alter: func(token []byte) []byte { return signerInfo.then(2).extend(token, parameter) }})
}

func (tokens) UnsignedPartMalformed(v inASN1) {
	v.should(cite("RFC 5652 §5"), "A part of the token that no signature covers holds what its syntax does not allow.")
	v.start(altered(v.invalid(rule.TokenMalformed), oneOf(v.vector, map[string]edit{
		"signer-identifier": signerInfo.then(1).overfull(), "digest-algorithms": signedData.then(1).overfull(),
	})))
}

func (renewal) TimeGoesBackBeyondAccuracy(v inBoth) {
	v.should(tokenSyntax, "Both tokens are accurate to a second, and the renewal is dated 2.4 seconds earlier. The twin's 0.4 seconds cannot order them.")
	renew := oneOf(v.vector, map[string]func(recipe) *stamp{"time-stamp": v.renewStamp, "hash-tree": v.renewTree})
	first := v.start(recipe{at: date(2021, 3, 1).Add(500 * time.Millisecond), alter: withInfoFields(accurateTo(1))})
	back := either(v.invalid(rule.TimeOrder), 2400, 400) * int(time.Millisecond)
	renew(recipe{at: first.at.Add(-time.Duration(back)), alter: withInfoFields(accurateTo(1))})
	if !v.broken {
		v.arguable() // RFC 4998 §5.1 and RFC 6283 §4.1 know no accuracy
	}
}

func (renewal) TimeGoesBackThoughOrdered(v inASN1) {
	v.must(tokenSyntax, "The renewal is dated 0.4 seconds earlier, within the accuracy, but the one authority vouches for the order of its tokens.")
	vouched := withInfoFields(accurateTo(1), ordering)
	first := v.start(recipe{at: date(2021, 3, 1).Add(500 * time.Millisecond), alter: vouched})
	v.renewStamp(recipe{at: first.at.Add(either(v.invalid(rule.TimeOrder), -400*time.Millisecond, 400*time.Millisecond)), alter: vouched})
}

func (renewal) TimeCreepsBack(v inASN1) {
	v.should(timeOrder, "Each of two renewals goes back by less than the accuracies, but both together by more.")
	s := recipe{at: date(2021, 3, 1), alter: withInfoFields(accurateTo(10))}
	step := either(v.invalid(rule.TimeOrder), -15*time.Second, 15*time.Second)
	v.start(s)
	for range 2 {
		s.at = s.at.Add(step)
		v.renewStamp(s)
	}
}

func (tokens) IssuerSpeltOtherwise(v inASN1) {
	v.should(cite("RFC 5280 §7.1"), "The SignerInfo gives the issuer's name in capitals and in another type of string, which is the same name.")
	v.start(recipe{alter: signerInfo.then(1, 0, 0, 0, 1).replacing(ber.Encode(ber.PrintableString, []byte("VECTOR ROOT")))})
}

func (renewal) OrderVouchedByAnother(v inASN1) {
	v.unclear(tokenSyntax, "The renewal is dated 0.4 seconds earlier. Both tokens vouch for their order, but they are from two signers of one key.")
	vouched := withInfoFields(accurateTo(1), ordering)
	first := v.start(recipe{at: date(2021, 3, 1).Add(500 * time.Millisecond), alter: vouched})
	other := issue(root, testtsa.Template{Name: "Another TSA", Seed: "Vector TSA"})
	v.renewStamp(recipe{at: first.at.Add(-400 * time.Millisecond), alter: vouched, tsa: testtsa.Authority{Signer: other}})
}
