package lists

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"slices"
	"sync"

	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/trust/tlsconfig"
)

// ErrRollback reports a list that is older than one at hand.
var ErrRollback = errors.New("refusing to go back to an older list")

// Result is what an update did about one list.
type Result string

// The results. Kept and Failed come with an error.
const (
	New       Result = "new"
	Updated   Result = "updated"
	Unchanged Result = "unchanged"
	Kept      Result = "kept"   // the last good copy still counts
	Failed    Result = "failed" // and there is no good copy
)

// Outcome is what became of one list.
type Outcome struct {
	Territory, URL string
	Result         Result
	List           *List // that now stands in the directory, or nil
	Err            error
}

// Update brings a directory of lists up to date.
type Update struct {
	Dir string
	// URL is that of the list of lists.
	URL string
	// Signers are as for Read.
	Signers [][]byte
	// TLSRoots, if set, names a file of roots that count for HTTPS beside the system's.
	TLSRoots string
	// Planned is told how many national lists will be fetched.
	Planned func(count int)
	// Done is told of each list.
	Done func(Outcome)
	// Note, if set, is told of delays, and of a move of the list of lists. No two
	// calls of these three overlap.
	Note func(string)

	transport http.RoundTripper
	telling   *sync.Mutex
	held      []*List // in the directory, with sound signatures
}

// Run fetches the list of lists, its pivots and the national lists, and stores
// those that are authentic. A list that fails is an Outcome and no error, and
// without a good list of lists nothing is written.
func (u Update) Run(ctx context.Context) error {
	if _, err := webURL(u.URL); err != nil {
		return fmt.Errorf("%.200q: %w", u.URL, err)
	}
	transport, err := tlsconfig.NewCompleting(u.TLSRoots)
	if err != nil {
		return err
	}
	u.transport = transport
	u.telling = new(sync.Mutex)
	if err := os.MkdirAll(u.Dir, 0o777); err != nil {
		return &atomicfile.WriteError{Path: u.Dir, Err: err}
	}
	// Two updates at once could put the older list last.
	unlock, err := atomicfile.LockDir(u.Dir)
	if err != nil {
		return err
	}
	defer unlock()
	found, _, err := loadDirectory(files.Disk, u.Dir)
	if err != nil {
		return err
	}
	u.held = slices.DeleteFunc(found, func(l *List) bool { return l.Signer == nil })
	ofLists := u.updateOfLists(ctx)
	if ofLists == nil {
		return nil
	}
	pointers := ofLists.nationalPointers()
	u.Planned(len(pointers))
	for d := range u.fetchAll(ctx, pointers) {
		u.done(u.updateNational(d, ofLists))
	}
	return nil
}

func (u *Update) done(o Outcome) {
	u.telling.Lock()
	defer u.telling.Unlock()
	u.Done(o)
}

func (u *Update) note(format string, args ...any) {
	u.telling.Lock()
	defer u.telling.Unlock()
	if u.Note != nil {
		u.Note(fmt.Sprintf(format, args...))
	}
}

// nationalPointers returns the first for each territory.
func (l *List) nationalPointers() (all []pointer) {
	for _, p := range l.pointers {
		if p.territory != l.Territory && !slices.ContainsFunc(all, func(other pointer) bool { return other.territory == p.territory }) {
			all = append(all, p)
		}
	}
	return all
}

func (u *Update) updateNational(d download, ofLists *List) Outcome {
	name, err := nationalName(d.territory)
	switch {
	case err != nil:
	case d.err != nil:
		err = d.err
	case d.list.OfLists || d.list.Territory != d.territory:
		err = fmt.Errorf("it is the %s, and not that of %s", d.list, d.territory)
	default:
		if err = d.list.findVoucher([]*List{ofLists}, u.Signers); err == nil {
			err = refuseOlder(d.list, u.held)
		}
	}
	if err == nil {
		var stored Outcome
		if stored, err = u.store(name, d, Authentic); err == nil {
			return stored
		}
	}
	return u.failure(d, err, func(l *List) bool { return !l.OfLists && l.Territory == d.territory })
}

func (u *Update) store(name string, d download, standing Standing) (Outcome, error) {
	result, err := store(u.Dir, name, d.list, d.content)
	d.list.Standing = standing
	return Outcome{Territory: d.list.Territory, URL: d.location, Result: result, List: d.list}, err
}

// counting returns a held list that matches and is authentic, or nil.
func (u *Update) counting(matches func(*List) bool) *List {
	authenticate(u.held, u.Signers)
	for _, l := range u.held {
		if l.Standing == Authentic && matches(l) {
			return l
		}
	}
	return nil
}

func (u *Update) failure(d download, err error, matches func(*List) bool) Outcome {
	if l := u.counting(matches); l != nil {
		return Outcome{Territory: l.Territory, URL: d.location, Result: Kept, List: l, Err: err}
	}
	return Outcome{Territory: d.territory, URL: d.location, Result: Failed, Err: err}
}

// refuseOlder goes by every later issue with a sound signature, trusted or not,
// so that a change of signers opens no way back.
func refuseOlder(l *List, others []*List) error {
	for _, other := range others {
		if other.OfLists == l.OfLists && other.Territory == l.Territory && compareIssues(other, l) > 0 {
			return fmt.Errorf("%w: the server has no. %d, signed %s, but %s is no. %d, signed %s", ErrRollback,
				l.Sequence, l.signedAt.Format(signingLayout), other.File, other.Sequence, other.signedAt.Format(signingLayout))
		}
	}
	return nil
}

const signingLayout = "2006-01-02 15:04"
