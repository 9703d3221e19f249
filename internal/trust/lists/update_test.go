package lists_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/listtest"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/testtsa"
	"github.com/erskit/erskit/internal/trust/lists"
)

// publisher serves lists on the loopback interface, and updates dir from them.
type publisher struct {
	t        *testing.T
	url, dir string
	mu       sync.Mutex
	pages    map[string]http.HandlerFunc
	asked    []string
	signers  [][]byte
}

// newPublisher begins with no. 5 of the list of lists, of DE and of FR.
func newPublisher(t *testing.T) *publisher {
	p := &publisher{t: t, signers: raw(first), dir: filepath.Join(t.TempDir(), "lists"), pages: map[string]http.HandlerFunc{}}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		p.mu.Lock()
		page := p.pages[r.URL.Path[1:]]
		p.asked = append(p.asked, r.URL.Path[1:])
		p.mu.Unlock()
		if page == nil {
			page = http.NotFound
		}
		page(w, r)
	}))
	t.Cleanup(server.Close)
	p.url = server.URL + "/"
	p.put("EU", p.ofLists(5, first).Sign(first))
	p.put("DE", national("DE", 5).Sign(german))
	p.put("FR", national("FR", 5).Sign(french))
	return p
}

func (p *publisher) handle(name string, page http.HandlerFunc) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.pages[name] = page
}

func (p *publisher) put(name string, content []byte) {
	p.handle(name, func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(content) })
}

func (p *publisher) ofLists(sequence int, successor *testtsa.Identity, pivots ...string) listtest.List {
	l := ofLists(sequence, successor)
	for i := range l.Pointers {
		l.Pointers[i].Location = p.url + l.Pointers[i].Territory
	}
	for _, pivot := range pivots {
		l.Information = append(l.Information, p.url+pivot)
	}
	return l
}

// update demands the outcomes, in any order, and returns their errors as text.
func (p *publisher) update(want ...string) string {
	p.t.Helper()
	var got []string
	var failures error
	Must(p, lists.Update{Dir: p.dir, URL: p.url + "EU", Signers: p.signers, Planned: func(int) {}, Done: func(o lists.Outcome) {
		got, failures = append(got, fmt.Sprint(filepath.Base(o.URL), " ", o.Result)), errors.Join(failures, o.Err)
	}}.Run(p.t.Context()))
	if diff := cmp.Diff(slices.Sorted(slices.Values(want)), slices.Sorted(slices.Values(got))); diff != "" {
		p.t.Error(diff, failures)
	}
	return fmt.Sprint(failures)
}

// refuses demands that an update fails for the reason, and changes nothing.
func (p *publisher) refuses(reason string, want ...string) {
	p.t.Helper()
	before := Snapshot(p.t, filepath.Dir(p.dir))
	if failures := p.update(want...); !strings.Contains(failures, reason) || !maps.Equal(before, Snapshot(p.t, filepath.Dir(p.dir))) {
		p.t.Errorf("want %q and no change, got: %s", reason, failures)
	}
}

func (p *publisher) wantStandings(want string) {
	p.t.Helper()
	wantStandings(p.t, Must(lists.Load(files.Disk, []string{p.dir}, raw(first))), want)
}

func TestUpdate(t *testing.T) {
	p := newPublisher(t)
	head := p.ofLists(5, first, "notice.html")
	head.Pointers = append(head.Pointers, listtest.Pointer{Territory: "AT", Location: p.url + "AT", MIME: "application/pdf"},
		listtest.Pointer{Territory: "DE", Location: p.url + "DE-again"})
	p.put("EU", head.Sign(first))
	p.update("EU new", "DE new", "FR new")
	p.wantStandings("authentic authentic authentic")
	p.update("EU unchanged", "DE unchanged", "FR unchanged")

	newer := national("DE", 6).Sign(german)
	p.put("DE", newer)
	p.update("EU unchanged", "DE updated", "FR unchanged")
	p.update("EU unchanged", "DE unchanged", "FR unchanged") // each territory has its own numbers
	p.handle("FR", nil)
	p.update("EU unchanged", "DE unchanged", "FR kept")
	if files := Snapshot(t, p.dir); len(files) != 3 || files["list-DE.xml"] != string(newer) {
		t.Error(slices.Collect(maps.Keys(files)))
	}
	Write(t, p.dir, "list-DE.xml", "damaged")
	Write(t, p.dir, "list-FR.xml", national("FR", 5).Sign(stranger))
	p.update("EU unchanged", "DE updated", "FR failed")
}

func TestUpdateKeepsTheLastGoodCopy(t *testing.T) {
	p := newPublisher(t)
	p.update("EU new", "DE new", "FR new")
	Must(p, os.Rename(filepath.Join(p.dir, "list-DE.xml"), filepath.Join(p.dir, "by another name.xml")))
	earlier := national("DE", 5)
	earlier.Issued = Year(2019)
	disguised := ofLists(6, first)
	disguised.Territory = "DE"
	for reason, content := range map[string][]byte{
		"has no. 4":            national("DE", 4).Sign(german),
		"signed 2019":          earlier.Sign(german),
		"does not name":        national("DE", 6).Sign(french),
		"is the list of lists": disguised.Sign(first),
		"not that of DE":       national("FR", 6).Sign(french),
		"has changed":          bytes.Replace(national("DE", 6).Sign(german), []byte("Stamps"), []byte("Stomps"), 1),
		"not a trusted list":   []byte("<html>We are down.</html>"),
	} {
		p.put("DE", content)
		p.refuses(reason, "EU unchanged", "DE kept", "FR unchanged")
	}
	p.put("DE", national("DE", 6).Sign(german))
	for reason, content := range map[string][]byte{
		"has no. 4":          p.ofLists(4, first).Sign(first),
		"not trusted":        p.ofLists(6, stranger).Sign(stranger),
		"not a trusted list": nil,
		"no list of lists":   national("DE", 6).Sign(first),
	} {
		p.put("EU", content)
		p.refuses(reason, "EU kept")
	}
}

func TestUpdateLimits(t *testing.T) {
	p := newPublisher(t)
	p.update("EU new", "DE new", "FR new")
	for _, c := range []struct {
		reason string
		page   http.HandlerFunc
	}{
		{"bytes in a trusted list", func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Length", fmt.Sprint(limits.ListBytes+1))
		}},
		{"bytes in a trusted list", func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Encoding", "gzip")
			z := Must(gzip.NewWriterLevel(w, gzip.BestSpeed))
			_, _ = z.Write(make([]byte, limits.ListBytes+1))
			_ = z.Close()
		}},
		{"redirections", func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, "/EU", http.StatusFound) }},
		{"pivots", func(w http.ResponseWriter, _ *http.Request) {
			_, _ = w.Write(p.ofLists(6, first, slices.Repeat([]string{"p.xml"}, limits.ListPivots+1)...).Sign(first))
		}},
	} {
		p.handle("EU", c.page)
		p.refuses(c.reason, "EU kept")
	}
	defer lists.SetFetchTime(50 * time.Millisecond)()
	p.handle("EU", func(w http.ResponseWriter, r *http.Request) {
		_ = http.NewResponseController(w).Flush()
		<-r.Context().Done()
	})
	p.refuses("did not arrive", "EU kept")
}

func TestUpdateFetchesInParallel(t *testing.T) {
	p := newPublisher(t)
	meeting := make(chan bool)
	for territory, signer := range map[string]*testtsa.Identity{"DE": german, "FR": french} {
		p.handle(territory, func(w http.ResponseWriter, r *http.Request) {
			select {
			case meeting <- true:
			case <-meeting:
			case <-r.Context().Done():
			}
			_, _ = w.Write(national(territory, 1).Sign(signer))
		})
	}
	p.update("EU new", "DE new", "FR new")
}

func TestUpdateStaysInItsDirectory(t *testing.T) {
	p := newPublisher(t)
	p.update("EU new", "DE new", "FR new")
	outside := Write(t, filepath.Dir(p.dir), "outside", national("AT", 1).Sign(stranger))
	head := p.ofLists(6, first)
	head.Pointers = append(head.Pointers,
		listtest.Pointer{Territory: "/../../x", Location: p.url + "x", Signers: []*testtsa.Identity{german}},
		listtest.Pointer{Territory: "AT", Location: "file://" + outside, Signers: []*testtsa.Identity{stranger}})
	p.put("EU", head.Sign(first))
	p.put("x", national("/../../x", 1).Sign(german))
	p.update("EU updated", "DE unchanged", "FR unchanged", "x failed", "outside failed")
	Write(t, filepath.Dir(p.dir), "outside", "something else")
	link := filepath.Join(p.dir, "list-DE.xml")
	if err := errors.Join(os.Remove(link), os.Symlink(outside, link)); err != nil {
		t.Skip(err)
	}
	p.refuses("not a regular file", "EU unchanged", "DE failed", "FR unchanged", "x failed", "outside failed")
}
