package verify

import (
	"errors"
	"fmt"

	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/trust/fetch"
	"github.com/erskit/erskit/internal/trust/lists"
	"github.com/erskit/erskit/internal/trust/pki"
	"github.com/erskit/erskit/internal/trust/validity"
	"github.com/erskit/erskit/internal/wire/ber"
)

// TrustedLists is a set of EU trusted lists (ETSI TS 119 612) whose signatures
// have been checked. Any number of Verifiers may share it.
type TrustedLists struct {
	set      *lists.Set
	failures []string
}

// LoadTrustedLists reads lists from files and directories. A list counts if its
// signer is named by an authentic list of lists, or is among signers, which are
// certificates in DER. One that does not is no error: it gives no anchors, and
// each Report names it.
func LoadTrustedLists(paths []string, signers [][]byte) (*TrustedLists, error) {
	return loadTrustedLists(files.Disk, paths, signers)
}

func loadTrustedLists(system files.System, paths []string, signers [][]byte) (*TrustedLists, error) {
	set, err := lists.Load(system, paths, signers)
	if err != nil {
		return nil, err
	}
	loaded := &TrustedLists{set: set}
	for _, l := range set.Lists {
		if l.Problem != nil {
			loaded.failures = append(loaded.failures, fmt.Sprintf("the trusted list %s gives no anchors: %v", l.File, l.Problem))
		}
	}
	return loaded, nil
}

// PathPolicy holds the initial policy settings of RFC 5280 §6.1.1.
type PathPolicy struct {
	// Acceptable are certificate policies, as dotted OIDs; any is if there are
	// none. They matter only with Explicit, or where a CA requires a policy.
	Acceptable []string
	// Explicit demands that an acceptable policy holds on the whole path.
	Explicit bool
	// InhibitMapping and InhibitAny keep policy mappings and anyPolicy from counting.
	InhibitMapping, InhibitAny bool
}

func (o *Options) trustRules() (validity.Rules, error) {
	p := o.PathPolicy
	rules := validity.Rules{
		Algorithms: o.Policy.rules(), Policies: pki.PolicySettings{Explicit: p.Explicit, InhibitMapping: p.InhibitMapping, InhibitAny: p.InhibitAny},
		Strict: o.Profile == Strict, NeedsStatus: o.Profile == TRESOR, TermsOnly: o.IntegrityOnly, FetchIssuers: o.FetchIssuers,
	}
	for i, der := range o.Anchors {
		anchor, err := pki.ParseCertificate(der)
		if err != nil {
			return rules, fmt.Errorf("trust anchor %d: %w", i+1, err)
		}
		rules.Anchors = append(rules.Anchors, anchor)
	}
	for _, dotted := range p.Acceptable {
		oid, err := ber.ParseOID(dotted)
		if err != nil {
			return rules, fmt.Errorf("certificate policy: %w", err)
		}
		rules.Policies.Acceptable = append(rules.Policies.Acceptable, oid)
	}
	addAttributes(&rules.Given, o.Validation)
	if o.Lists != nil {
		rules.Lists = o.Lists.set
	}
	if o.Online != nil {
		rules.Online = &fetch.Client{HTTP: o.Online}
	} else if o.FetchIssuers {
		return rules, errors.New("issuers cannot be fetched without an HTTP client")
	}
	return rules, nil
}
