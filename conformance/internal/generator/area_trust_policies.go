package generator

import (
	"time"

	"github.com/erskit/erskit/internal/table/rule"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/wire/ber"
)

var (
	policyConstraints   = define("policy-constraints", "Obeys a CA that requires an explicit certificate policy.")
	certificatePolicies = optIn("certificate-policies", "Processes certificate policies, their mappings and their constraints.")
	chainModel          = optIn("chain-model", "Honours the chain validity model where a certificate declares it.")
	qcStatements        = optIn("qc-statements", "Knows the statements of qualified certificates.")
)

const gold, silver, anyPolicy = "2.999.4998.7.1", "2.999.4998.7.2", "2.5.29.32.0"

// policyLimits returns a policyConstraints. A negative count is left out.
func policyLimits(requireExplicit, inhibitMapping int) testtsa.Extension {
	var fields [][]byte
	for tag, count := range []int{requireExplicit, inhibitMapping} {
		if count >= 0 {
			fields = append(fields, ber.Encode(ber.Primitive(tag), []byte{byte(count)}))
		}
	}
	return testtsa.Extension{OID: "2.5.29.36", Critical: true, Value: ber.EncodeSequence(fields...)}
}

func mapping(from, to string) testtsa.Extension {
	return testtsa.Extension{OID: "2.5.29.33", Critical: true, Value: ber.EncodeSequence(ber.EncodeSequence(ber.MustOID(from).DER(), ber.MustOID(to).DER()))}
}

func lowerCA(upper *testtsa.Identity, extensions ...testtsa.Extension) *testtsa.Identity {
	return issue(upper, testtsa.Template{Name: "Lower CA", Role: testtsa.CA, Extensions: extensions})
}

// policyFails reports whether to build the path that has no valid policy.
func (v *vector) policyFails() bool {
	v.need(pathValidation, certificatePolicies)
	return v.indeterminate(rule.PathPolicy)
}

func (trust) PolicyDiffers(v inBoth) {
	v.must(cite("RFC 5280 §6.1.3"), "The CA demands an explicit policy, and the signer's is not the CA's.")
	ca := authorityWith(testtsa.Policies(gold), policyLimits(0, -1))
	v.start(by(signerWith(ca, testtsa.Policies(either(v.policyFails(), silver, gold)))))
}

func (trust) PolicyMappedAway(v inASN1) {
	v.should(constraintsClause, "The CA demands an explicit policy and maps its own to another, but the signer has the CA's.")
	ca := authorityWith(testtsa.Policies(oneOf(v.vector, map[string]string{"own": gold, "any": anyPolicy})), mapping(gold, silver), policyLimits(0, -1))
	v.start(by(signerWith(lowerCA(ca, testtsa.Policies(silver)), testtsa.Policies(either(v.policyFails(), gold, silver)))))
}

func (trust) PolicyMappingInhibited(v inASN1) {
	v.should(constraintsClause, "The signer's policy holds only by a mapping, which the upper CA inhibits. In the twin it allows one.")
	upper := authorityWith(testtsa.Policies(gold), policyLimits(0, either(v.policyFails(), 0, 1)))
	v.start(by(signerWith(lowerCA(upper, testtsa.Policies(gold), mapping(gold, silver)), testtsa.Policies(silver))))
}

func (trust) AnyPolicyInhibited(v inASN1) {
	v.must(cite("RFC 5280 §6.1.3"), "The signer asserts only anyPolicy, which its CA inhibits while it demands an explicit policy.")
	inhibit := testtsa.Extension{OID: "2.5.29.54", Critical: true, Value: ber.EncodeInt(either[int64](v.policyFails(), 0, 1))}
	v.start(by(signerWith(authorityWith(testtsa.Policies(gold), policyLimits(0, -1), inhibit), testtsa.Policies(anyPolicy))))
}

func (trust) AnyPolicyMapped(v inASN1) {
	v.should(constraintsClause, "The CA maps anyPolicy, or maps a policy to it.")
	bad := oneOf(v.vector, map[string]testtsa.Extension{"from": mapping(anyPolicy, silver), "to": mapping(gold, anyPolicy)})
	v.start(by(signerWith(authorityWith(testtsa.Policies(gold), either(v.policyFails(), bad, mapping(gold, silver))))))
}

func (trust) ExplicitPolicyDemandedLater(v inASN1) {
	v.must(cite("RFC 5280 §6.1.5"), "The upper CA demands an explicit policy after two more certificates, which the path has. In the twin that is three.")
	v.start(by(signerWith(lowerCA(authorityWith(policyLimits(either(v.policyFails(), 2, 3), -1))))))
}

func (trust) CriticalQCStatements(v inBoth) {
	v.should(cite("RFC 3739 §3.2.6"), "The signer's qcStatements are critical, and one is unknown. In the twin it says that the certificate is qualified.")
	v.need(qcStatements)
	statement := either(v.indeterminate(rule.PathExtension), exampleOID, ber.MustOID("0.4.0.1862.1.1"))
	v.start(by(signerWith(root, testtsa.Extension{OID: "1.3.6.1.5.5.7.1.3", Critical: true, Value: ber.EncodeSequence(ber.EncodeSequence(statement.DER()))})))
}

// underExpiredCA returns a signer of 2019 whose CA expired at the time.
func underExpiredCA(until time.Time, extensions ...testtsa.Extension) recipe {
	ca := issue(root, testtsa.Template{Name: "Vector CA", Role: testtsa.CA, Until: until})
	s := by(issue(ca, testtsa.Template{From: date(2019, 1, 1), Extensions: extensions}))
	s.tsa.CRLs = goodStanding(s.tsa.Signer, date(2018, 1, 1))
	return s
}

func (trust) ChainModel(v inBoth) {
	v.unclear(cite("RFC 5280 §6.1.3"), "The CA had expired before the token. The signer declares the chain model, in which it is enough that the CA was valid when it issued. RFC 5280 does not know that model.")
	v.need(chainModel)
	v.notice(rule.ChainModel)
	v.start(underExpiredCA(date(2020, 1, 1), testtsa.ChainModel()))
}

func (trust) ChainModelBroken(v inASN1) {
	v.should(cite("RFC 5280 §6.1.3"), "The signer declares the chain model, but its CA had expired before it issued.")
	v.need(chainModel)
	v.start(underExpiredCA(either(v.indeterminate(rule.CertificateNotValid), date(2018, 6, 1), dusk), testtsa.ChainModel()))
}

func (trust) ChainModelUnderStrict(v inASN1) {
	v.must(cite("RFC 5280 §6.1.3"), "The CA had expired before the token. That the signer declares the chain model does not count under RFC 5280.")
	v.under(strict)
	v.start(underExpiredCA(either(v.indeterminate(rule.CertificateNotValid), date(2020, 1, 1), dusk), testtsa.ChainModel()))
}

var inheritedDSA = optIn("dsa-inherited", "Verifies with a DSA key that takes its parameters from its issuer's.")

func (trust) DSAParametersInherited(v inASN1) {
	v.should(constraintsClause, "The lower CA's DSA key inherits its parameters, and did not sign the signer's certificate. In the twin it did.")
	v.need(inheritedDSA)
	upper := issue(root, testtsa.Template{Name: "Vector CA", Role: testtsa.CA, Key: testtsa.DSA1024})
	lower := issue(upper, testtsa.Template{Name: "Lower CA", Role: testtsa.CA, Key: testtsa.DSAInheriting})
	issuer := *lower
	if v.indeterminate(rule.PathUntrusted) {
		issuer.Key = upper.Key
	}
	v.start(by(signerWith(&issuer)).on(date(2009, 1, 1)))
	v.entry.At = date(2010, 1, 1)
}

func (trust) MappingOfAbsentPolicy(v inASN1) {
	v.should(constraintsClause, "The CA demands an explicit policy, and the signer's holds only by a mapping from one that the CA does not have.")
	ca := authorityWith(testtsa.Policies(either(v.policyFails(), exampleOID.String(), gold)), mapping(gold, silver), policyLimits(0, -1))
	v.start(by(signerWith(ca, testtsa.Policies(silver))))
}

func (trust) PolicyConstraintsMalformed(v inASN1) {
	v.should(cite("RFC 5280 §4.2.1.11"), "The CA's critical policy constraints hold a field that the syntax does not have.")
	constraints := policyLimits(-1, 0)
	ca := authorityWith(constraints)
	signer := signerWith(ca)
	certificate := ca.Cert.Raw
	if v.indeterminate(rule.PathUntrusted) {
		v.notice(rule.TokenPartsUnjudged)
		certificate = resigned(root, certificate, place{-1, 0, -1, 2}.replacing(octets(place{}.extend(constraints.Value, flag(2)))))
	}
	v.start(recipe{tsa: testtsa.Authority{Signer: signer, Certificates: [][]byte{signer.Cert.Raw, certificate}}})
}

func (trust) CriticalValidityModel(v inASN1) {
	v.should(cite("RFC 5280 §4.2"), "The signer declares an unknown validity model, and marks that critical. In the twin it is a known one.")
	v.need(chainModel)
	known := oneOf(v.vector, map[string]string{"chain": "1.3.6.1.4.1.8301.3.5.1", "shell": "1.3.6.1.4.1.8301.3.5.2"})
	model := testtsa.ChainModel()
	model.Critical = true
	model.Value = ber.EncodeSequence(either(v.indeterminate(rule.PathExtension), exampleOID, ber.MustOID(known)).DER())
	v.start(by(signerWith(root, model)))
}

func (trust) ChainModelNotNeededYet(v inASN1) {
	v.should(pathClause, "The signer declares the chain model, and will outlast its CA, which is still valid.")
	v.need(chainModel)
	v.notice(rule.ChainModel)
	v.start(underExpiredCA(date(2090, 1, 1), testtsa.ChainModel()))
}
