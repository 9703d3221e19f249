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
	"github.com/erskit/erskit/internal/custody/layout"
	"github.com/erskit/erskit/internal/testtsa"
)

// order is what a producer is given. All paths are absolute.
type order struct {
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

// bench is the files and the authority of one task. The authority issues at the
// present, since producers compare a token's time with their clock.
type bench struct {
	task   task
	order  order
	dir    string
	now    time.Time
	root   *testtsa.Identity
	before *ers.Record // nil unless the task renews
	server http.Server
}

func newBench(ctx context.Context, t task) (*bench, error) {
	dir, err := scratchDirectory()
	if err != nil {
		return nil, err
	}
	b := &bench{task: t, dir: dir, now: time.Now().Truncate(time.Second), order: order{verb: t.verb, syntax: t.syntax}}
	b.root = testtsa.Root(testtsa.Template{Name: "erskit conformance root (proves nothing)", From: b.year(-10), Until: b.year(10), Seed: rand.Text()})
	if err = b.layOut(ctx); err == nil {
		err = b.serve()
	}
	if err != nil {
		b.close()
		return nil, fmt.Errorf("preparing %s: %w", t.id(), err)
	}
	return b, nil
}

func (b *bench) close() {
	_ = b.server.Close()    // the task is over
	_ = os.RemoveAll(b.dir) // the system clears what is left
}

// In years from now. Results are judged when the signer of the history has
// expired, so that only a sound renewal keeps a record valid.
const (
	historyExpires = 1
	judgedAt       = 2
	presentExpires = 5
)

func (b *bench) year(offset int) time.Time { return b.now.AddDate(offset, 0, 0) }

// authority puts its path and a CRL in each token, which is all that strict needs.
func (b *bench) authority(name string, expires int) testtsa.Authority {
	signer := b.root.Issue(testtsa.Template{Name: name + " (proves nothing)", From: b.year(-10), Until: b.year(expires), Seed: rand.Text()})
	return testtsa.Authority{Signer: signer, CRLs: [][]byte{b.root.CRL(testtsa.List{From: b.year(-10), Until: b.year(10)})}}
}

func (b *bench) serve() error {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	b.order.tsa = "http://" + listener.Addr().String() + "/"
	b.server.Handler = b.authority("erskit conformance TSA", presentExpires)
	go func() { _ = b.server.Serve(listener) }() // ends with close
	return nil
}

func (b *bench) layOut(ctx context.Context) (err error) {
	put := func(name string, content []byte) string {
		path := filepath.Join(b.dir, name)
		err = errors.Join(err, os.WriteFile(path, content, 0o600))
		return path
	}
	if b.task.history != nil {
		if b.before, err = b.task.recordToRenew(ctx, b.authority("erskit conformance earlier TSA", historyExpires), b.now); err != nil {
			return err
		}
		b.order.record = put("before"+recordSuffix(b.task.syntax), b.before.Bytes())
	}
	b.order.trust = put("root.pem", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: b.root.Cert.Raw}))
	for _, d := range b.task.data {
		b.order.data = append(b.order.data, put(d.name, []byte(d.content)))
	}
	if b.task.verb != batch {
		b.order.output = filepath.Join(b.dir, "result"+recordSuffix(b.task.syntax))
	}
	if b.task.verb != renew {
		b.order.hash = b.task.hash
	}
	return err
}
