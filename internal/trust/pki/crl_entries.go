package pki

import (
	"bytes"
	"cmp"
	"errors"
	"hash/maphash"
	"slices"
	"time"

	"github.com/erskit/erskit/internal/wire/ber"
)

// entries takes a fixed amount of memory for each, since a list may have millions.
type entries struct {
	all []entry
	// index is sorted. Each value is a serialHash, with a place in all as its lower half.
	index []uint64
	// issuers are the encoded names of each certificateIssuer extension.
	issuers          [][]byte
	unknownExtension ber.OID
	malformed        error
}

type entry struct {
	serial []byte
	unix   int64
	reason int32
	issuer int32 // in issuers, counted from 1; 0 is the list's own
}

const (
	mostIssuerNames = 8
	smallestEntry   = 18
	// stepsPerEntry also pays for the memory that a History takes for it.
	stepsPerEntry = 10
	lowerHalf     = 1<<32 - 1
)

var serialSeed = maphash.MakeSeed()

func serialHash(serial []byte) uint64 { return maphash.Bytes(serialSeed, serial) &^ lowerHalf }

func (l *CRL) readEntries() *entries {
	count := min(ber.NewReader(l.rawEntries).Count(), len(l.rawEntries)/smallestEntry)
	e := &entries{all: make([]entry, 0, count), index: make([]uint64, 0, count)}
	r := ber.NewReader(l.rawEntries)
	for r.More() {
		fields := r.Enter(ber.Sequence)
		serial := fields.BigInt()
		revoked := Revocation{At: fields.Time(), Reason: NoReason}
		unknown := ReadExtensions(fields.EnterOptional(ber.Sequence), func(x Extension) bool {
			if x.ID != oidCertificateIssuer {
				return revoked.readExtension(x)
			}
			if !l.point.indirect {
				r.Fail(errors.New("it has entries of other issuers, but is not marked indirect"))
			}
			names := x.Value.Next(ber.Sequence).Body
			if x.Value.Over(names).Count() > mostIssuerNames {
				r.Fail(errors.New("an entry has too many names for its issuer"))
				names = nil
			}
			readGeneralNames(x.Value.Over(names))
			e.issuers = append(e.issuers, names) // for later entries too (§5.3.3)
			return true
		})
		e.unknownExtension = cmp.Or(e.unknownExtension, unknown)
		e.index = append(e.index, serialHash(serial)|uint64(len(e.all)))
		e.all = append(e.all, entry{serial, revoked.At.Unix(), int32(revoked.Reason), int32(len(e.issuers))})
	}
	slices.Sort(e.index)
	e.malformed = r.Err()
	return e
}

// Entries returns what l lists for c. A malformed list that holds c's serial
// number gives one entry with no date.
func (l *CRL) Entries(c *Certificate, work *Work) (found []Revocation) {
	if l.malformation() != nil && work.Spend(len(l.rawEntries)/bytesPerStep) && bytes.Contains(l.rawEntries, c.encodedSerial()) {
		return []Revocation{{Reason: NoReason}}
	}
	e := l.entries()
	hash := serialHash(c.Serial)
	issuer := int32(0)
	isOwn := l.Issuer.Key == c.Issuer.Key
	first, _ := slices.BinarySearch(e.index, hash)
	for _, key := range e.index[first:] {
		if key&^lowerHalf != hash || !work.Spend(stepsPerEntry) {
			break
		}
		listed := e.all[key&lowerHalf]
		if listed.issuer != issuer {
			issuer = listed.issuer
			names, _ := readGeneralNames(ber.NewReader(e.issuers[issuer-1]))
			work.Spend(len(e.issuers[issuer-1]) / 16)
			isOwn = slices.Contains(names, c.Issuer.Key)
		}
		if isOwn && bytes.Equal(listed.serial, c.Serial) {
			found = append(found, Revocation{time.Unix(listed.unix, 0).UTC(), Reason(listed.reason)})
		}
	}
	return found
}
