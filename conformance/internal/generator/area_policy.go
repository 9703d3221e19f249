package generator

import (
	"fmt"
	"strings"
	"time"

	"github.com/erskit/erskit/internal/table/rule"
)

type policy struct{}

var dsscClause = cite("RFC 5698")

// evaluation has an optional bound on the key and an optional validity, all in XML.
func evaluation(parameter, start, end string) string {
	bound := func(name, day string) string { return either(day == "", "", "<"+name+">"+day+"</"+name+">") }
	return "<Evaluation>" + parameter + "<Validity>" + bound("Start", start) + bound("End", end) + "</Validity></Evaluation>"
}

func modulus(bound string, bits int) string {
	return fmt.Sprintf(`<Parameter name="moduluslength"><%s>%d</%[1]s></Parameter>`, bound, bits)
}

func suitable(name, oid string, evaluations ...string) string {
	if evaluations == nil {
		evaluations = []string{evaluation("", "", "")}
	}
	return "<Algorithm>\n<AlgorithmIdentifier><Name>" + name + "</Name><ObjectIdentifier>" + oid + "</ObjectIdentifier></AlgorithmIdentifier>\n" +
		strings.Join(evaluations, "\n") + "\n</Algorithm>\n"
}

func (h hash) suitable(evaluations ...string) string {
	return suitable(h.Name, h.OID.String(), evaluations...)
}

func rsaSuitable(evaluations ...string) string {
	return suitable("RSA", "1.2.840.113549.1.1.1", evaluations...)
}

// policyText allows the algorithms of the usual signatures, and those given.
func policyText(entries ...string) []byte {
	return []byte(xmlDeclaration + `<SecuritySuitabilityPolicy xmlns="urn:ietf:params:xml:ns:dssc" version="1" lang="en">
<PolicyName><Name>A policy for test vectors</Name></PolicyName>
<Publisher><Name>erskit</Name></Publisher>
<PolicyIssueDate>2020-01-01T00:00:00Z</PolicyIssueDate>
` + sha256.suitable() + suitable("ECDSA", "1.2.840.10045.2.1") + strings.Join(entries, "") + "</SecuritySuitabilityPolicy>\n")
}

func (v *vector) obey(name string, entries ...string) {
	v.need(dssc)
	v.policy = document{path: "policies/" + name + ".xml", stored: policyText(entries...)}
}

func (v *vector) obeySHA384Until2024() {
	v.obey("sha384-until-2024", sha384.suitable(evaluation("", "", "2024-01-01")), sha512.suitable())
}

func (policy) HashEnded(v inBoth) {
	v.must(chainChecks, "The policy ends SHA-384 in 2024, and the record still relies on it in 2026.")
	v.obeySHA384Until2024()
	v.start(recipe{hash: either(v.indeterminate(rule.HashWeak), sha384, sha512)})
}

func (policy) HashRenewedLate(v inBoth) {
	v.must(chainChecks, "The hash-tree renewal came two days after the policy's end for SHA-384. In the twin it came two days before.")
	v.obeySHA384Until2024()
	v.start(recipe{hash: sha384})
	v.renewTree(recipe{at: date(2024, 1, 1).AddDate(0, 0, either(v.indeterminate(rule.HashWeak), 2, -2))})
}

func (policy) EndDateIsOutside(v inBoth) {
	v.unclear(dsscClause, "The time of verification is the first second of the policy's End date, which erskit counts as too late.")
	v.obeySHA384Until2024()
	v.start(recipe{hash: sha384})
	v.entry.At = date(2024, 1, 1).Add(either(v.indeterminate(rule.HashWeak), 0, -time.Second))
}

func (policy) HashNotListed(v inBoth) {
	v.must(dsscClause, "The policy does not list the tree's algorithm.")
	v.obey("sha256-only")
	v.start(recipe{hash: either(v.indeterminate(rule.HashWeak), sha512, sha256)})
}

func (policy) HashNotYetSuitable(v inBoth) {
	v.should(dsscClause, "The time-stamp was made before the policy's Start for its algorithm.")
	v.obey("sha384-from-2022", sha384.suitable(evaluation("", "2022-01-01", "")))
	v.start(recipe{hash: sha384, at: date(either(v.indeterminate(rule.HashWeak), 2021, 2022), 3, 1)})
}

func (policy) GapBetweenEvaluations(v inBoth) {
	v.should(chainChecks, "The policy allows SHA-384 at the time-stamp's time and now, but not in 2023. In the twin its two spans overlap.")
	resumes := either(v.indeterminate(rule.HashWeak), "2024", "2022")
	v.obey("sha384-again-from-"+resumes, sha384.suitable(evaluation("", resumes+"-01-01", ""), evaluation("", "", "2023-01-01")))
	v.start(recipe{hash: sha384})
}

func (policy) ReplacesBuiltInDates(v inBoth) {
	v.unclear(dsscClause, "The given policy still allows SHA-1, and so decides against what the verifier would think by itself.")
	v.obey("sha1-allowed", sha1.suitable())
	v.start(recipe{hash: sha1})
}

func (policy) KeySizeOutOfBounds(v inBoth) {
	v.must(dsscClause, "The signer's RSA key has 2048 bits, which is outside the policy's bound. The twin's bound is 2048.")
	bound := oneOf(v.vector, map[string]struct {
		name string
		bits int
	}{"min": {"Min", 3000}, "max": {"Max", 2047}})
	bits := either(v.indeterminate(rule.SignatureWeak), bound.bits, 2048)
	v.obey(fmt.Sprintf("rsa-%s-%d", strings.ToLower(bound.name), bits), rsaSuitable(evaluation(modulus(bound.name, bits), "", "")))
	v.start(v.signedWith(rsaPKCS1))
}

func (policy) ConditionCannotBeTested(v inASN1) {
	v.should(dsscClause, "The policy allows RSA only under a parameter that a verifier cannot know.")
	if v.indeterminate(rule.SignatureWeak) {
		v.obey("rsa-unknown-parameter", rsaSuitable(evaluation(`<Parameter name="rounds"><Min>1</Min></Parameter>`, "", "")))
	} else {
		v.obey("rsa", rsaSuitable())
	}
	v.start(v.signedWith(rsaPKCS1))
}

func (policy) SignatureSuiteEnded(v inBoth) {
	v.should(dsscClause, "The policy allows ECDSA and SHA-256, but ended their combination in 2024.")
	v.obey("ecdsa-sha256-until-2024", suitable("ECDSA with SHA-256", "1.2.840.10045.4.3.2", evaluation("", "", "2024-01-01")))
	if !v.indeterminate(rule.SignatureWeak) {
		v.entry.At = date(2023, 1, 1)
	}
}

func (policy) RSACoversPSS(v inASN1) {
	v.unclear(dsscClause, "The policy speaks of RSA alone, and the token is signed with RSASSA-PSS.")
	v.obey("rsa", rsaSuitable())
	v.start(v.signedWith(rsaWithPSS))
}

func (policy) InRecordIsNotObeyed(v inBoth) {
	v.should(rfcs("§3.1", "§9.4"), "A SHA-1 record brings its own unsigned policy that allows SHA-1, which anyone could have put there.")
	v.notice(rule.PolicyInRecord)
	own := []attribute{{"1.3.6.1.5.5.11.1.3", octets(policyText(sha1.suitable()))}}
	s := recipe{hash: sha1}
	if v.each("record", "time-stamp") == "record" {
		v.info = own
	} else {
		s.attributes = own
	}
	v.aged(rule.HashWeak, s)
}

var jsonPolicies = optIn("policy-json", "Takes an algorithm policy in the JSON form of ETSI TS 119 322.")

func (policy) JSONHashEnded(v inBoth) {
	v.must(chainChecks, "A policy in JSON ends SHA-384 in 2024, and the record still relies on it in 2026.")
	v.need(jsonPolicies)
	entry := func(name, oid, validity string) string {
		return fmt.Sprintf(`{"AlgorithmIdentifier": {"Name": %q, "ObjectIdentifier": %q}, "Evaluation": [{"Validity": {%s}}]}`, name, oid, validity)
	}
	entries := []string{entry("SHA256", sha256.OID.String(), ""), entry("SHA384", sha384.OID.String(), `"End": "2024-01-01"`), entry("ECDSA", "1.2.840.10045.2.1", "")}
	v.policy = document{path: "policies/sha384-until-2024.json", stored: []byte(`{"SecuritySuitabilityPolicy": {
"PolicyName": {"Name": "A policy for test vectors"}, "Publisher": {"Name": "erskit"}, "PolicyIssueDate": "2020-01-01T00:00:00Z",
"Algorithm": [
` + strings.Join(entries, ",\n") + "\n]}}\n")}
	v.start(recipe{hash: either(v.indeterminate(rule.HashWeak), sha384, sha256)})
}
