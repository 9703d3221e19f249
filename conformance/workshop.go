package conformance

import (
	"context"
	"crypto/rand"
	"encoding/pem"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"time"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/testtsa"
)

// order is what a producer is given. All paths are absolute.
type order struct {
	id     string // of the task
	verb   verb
	syntax ers.Syntax
	hash   ers.Hash // empty for renew, where the record decides
	tsa    string
	trust  string
	output string // empty for batch
	record string // to renew
	data   []string
}

// outputs returns where the records must appear.
func (o order) outputs() (paths []string) {
	if o.verb != batch {
		return []string{o.output}
	}
	for _, path := range o.data {
		paths = append(paths, path+recordSuffix(o.syntax))
	}
	return paths
}

func recordSuffix(syntax ers.Syntax) string { return layout.Suffix(syntax == ers.XML) }

// workshop is the files and the authority of one task. The authority issues at the
// present, since producers compare a token's time with their clock.
type workshop struct {
	task   task
	order  order
	dir    string
	now    time.Time
	root   *testtsa.Identity
	before *ers.Record // nil unless the task renews
	server http.Server
}

func newWorkshop(ctx context.Context, t task) (*workshop, error) {
	dir, err := scratchDirectory()
	if err != nil {
		return nil, err
	}
	w := &workshop{task: t, dir: dir, now: time.Now().Truncate(time.Second), order: order{id: t.id(), verb: t.verb, syntax: t.syntax}}
	w.root = testtsa.Root(testtsa.Template{Name: "erskit conformance root (proves nothing)", From: w.year(-10), Until: w.year(10), Seed: rand.Text()})
	if err = w.layOut(ctx); err == nil {
		err = w.serve()
	}
	if err != nil {
		w.close()
		return nil, fmt.Errorf("preparing %s: %w", t.id(), err)
	}
	return w, nil
}

func (w *workshop) close() {
	_ = w.server.Close()    // the task is over
	_ = os.RemoveAll(w.dir) // the system clears what is left
}

// In years from now. Results are judged when the signer of the history has
// expired, so that only a sound renewal keeps a record valid.
const (
	historyExpires = 1
	judgedAt       = 2
	presentExpires = 5
)

func (w *workshop) year(offset int) time.Time { return w.now.AddDate(offset, 0, 0) }

// authority puts its path and a CRL in each token, which is all that strict needs.
func (w *workshop) authority(name string, expires int) testtsa.Authority {
	signer := w.root.Issue(testtsa.Template{Name: name + " (proves nothing)", From: w.year(-10), Until: w.year(expires), Seed: rand.Text()})
	return testtsa.Authority{Signer: signer, CRLs: [][]byte{w.root.CRL(testtsa.List{From: w.year(-10), Until: w.year(10)})}}
}

func (w *workshop) serve() error {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	w.order.tsa = "http://" + listener.Addr().String() + "/"
	w.server.Handler = w.authority("erskit conformance TSA", presentExpires)
	go func() { _ = w.server.Serve(listener) }() // ends with close
	return nil
}

func (w *workshop) layOut(ctx context.Context) (err error) {
	put := func(name string, content []byte) string {
		path := filepath.Join(w.dir, name)
		err = errors.Join(err, os.WriteFile(path, content, 0o600))
		return path
	}
	if w.task.history != nil {
		if w.before, err = w.task.recordToRenew(ctx, w.authority("erskit conformance earlier TSA", historyExpires), w.now); err != nil {
			return err
		}
		w.order.record = put("before"+recordSuffix(w.task.syntax), w.before.Bytes())
	}
	w.order.trust = put("root.pem", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: w.root.Cert.Raw}))
	for _, d := range w.task.data {
		w.order.data = append(w.order.data, put(d.name, []byte(d.content)))
	}
	if w.task.verb != batch {
		w.order.output = filepath.Join(w.dir, "result"+recordSuffix(w.task.syntax))
	}
	if w.task.verb != renew {
		w.order.hash = w.task.hash
	}
	return err
}
