package lists

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/erskit/erskit/internal/trust/pki"
)

// origin is a source of trust outside the lists.
type origin struct {
	// vouches reports whether it stands for the signer of the list of lists l.
	// past is the chain before l, up to the last list that has named its successors.
	vouches func(l *List, past []*List) bool
	// since is the first sequence number that is news to it. The signers that an
	// earlier list names may have been retired.
	since int
}

func among(signers [][]byte, c *pki.Certificate) bool {
	return slices.ContainsFunc(signers, func(der []byte) bool { return bytes.Equal(der, c.Raw) })
}

// byUser is the origin of the signers that the user gives. Once the chain has known
// one, the chain alone decides on it. One that it has never known is of a later notice.
func byUser(signers [][]byte) origin {
	return origin{vouches: func(l *List, past []*List) bool {
		return among(signers, l.Signer) && !anyKnows(past, l.Signer.Raw)
	}}
}

// successors returns the signers that the list of lists l names for later ones.
func (l *List) successors() (signers [][]byte) {
	for _, p := range l.pointers {
		if p.territory == l.Territory {
			signers = append(signers, p.signers...)
		}
	}
	return signers
}

// anyKnows reports whether one of the lists of lists is signed by signer, or names it as a successor.
func anyKnows(all []*List, signer []byte) bool {
	isSigner := func(der []byte) bool { return bytes.Equal(der, signer) }
	return slices.ContainsFunc(all, func(l *List) bool {
		return l.OfLists && (isSigner(l.Signer.Raw) || slices.ContainsFunc(l.successors(), isSigner))
	})
}

// names reports whether the list of lists l names the signer of other, for the
// territory of other. Its own territory stands for later lists of lists.
func (l *List) names(other *List) bool {
	return other.OfLists == (other.Territory == l.Territory) && slices.ContainsFunc(l.pointers, func(p pointer) bool {
		return p.territory == other.Territory && among(p.signers, other.Signer)
	})
}

// follow returns those of the lists of lists, which are given oldest first, that
// descend from the origin. Each replaces the set of signers for later numbers.
func (o origin) follow(ascending []*List) (chain []*List) {
	var past, pending []*List
	for _, l := range ascending {
		if len(pending) > 0 && pending[len(pending)-1].Sequence < l.Sequence {
			past = pending
		}
		named := len(past) > 0 && past[len(past)-1].names(l)
		if named || o.vouches(l, past) {
			chain = append(chain, l)
			if l.Sequence >= o.since && len(l.successors()) > 0 {
				pending = chain
			}
		}
	}
	return chain
}

// authenticate sets the standing of each list whose signature verifies.
func authenticate(all []*List, signers [][]byte) {
	var ofLists, national []*List
	for _, l := range all {
		switch {
		case l.Signer == nil:
			continue
		case l.OfLists:
			ofLists = append(ofLists, l)
		default:
			national = append(national, l)
		}
		l.Standing = UnknownSigner
		l.Problem = nil
		l.voucher = nil
	}
	current := authenticateOfLists(ofLists, signers)
	slices.SortStableFunc(national, compareIssues)
	newest := map[string]*List{}
	for _, l := range national {
		if l.Problem = l.findVoucher(current, signers); l.Problem != nil {
			continue
		}
		if older := newest[l.Territory]; older != nil {
			older.Standing = Superseded
		}
		l.Standing = Authentic
		newest[l.Territory] = l
	}
}

// authenticateOfLists returns the lists of lists that count: the last from each
// origin, unless both are one operator's.
func authenticateOfLists(ofLists []*List, signers [][]byte) (current []*List) {
	slices.SortStableFunc(ofLists, compareIssues)
	for _, o := range []origin{byJournal, byUser(signers)} {
		chain := o.follow(ofLists)
		for _, l := range chain {
			l.Standing = Superseded
		}
		if len(chain) > 0 {
			current = append(current, chain[len(chain)-1])
		}
	}
	if len(current) == 2 && current[0].Operator == current[1].Operator {
		current = []*List{slices.MaxFunc(current, compareIssues)}
	}
	for _, l := range ofLists {
		switch {
		case slices.Contains(current, l):
			l.Standing = Authentic
		case l.Standing == Superseded:
		case among(signers, l.Signer):
			l.Problem = fmt.Errorf("%w: an earlier list of lists has retired %s", ErrRetiredSigner, l.Signer)
		default:
			l.Problem = fmt.Errorf("%w: %s is not named for lists of lists, or is no longer", ErrUnknownSigner, l.Signer)
		}
	}
	return current
}

// findVoucher fails unless the signer of the national list l is trusted.
func (l *List) findVoucher(current []*List, signers [][]byte) error {
	l.namedByUnion = slices.ContainsFunc(current, func(ofLists *List) bool { return ofLists.Territory == union && ofLists.names(l) })
	if among(signers, l.Signer) {
		return nil
	}
	for _, ofLists := range current {
		if ofLists.names(l) {
			l.voucher = ofLists
			return nil
		}
	}
	if len(current) == 0 {
		return fmt.Errorf("%w: there is no authentic list of lists that could name %s", ErrUnknownSigner, l.Signer)
	}
	return fmt.Errorf("%w: %s does not name %s for %s", ErrUnknownSigner, current[0], l.Signer, l.Territory)
}
