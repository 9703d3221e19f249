package tsd

import (
	"bytes"
	"io"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/ers"
)

// stem returns FILE for a source that is named FILE.tsd, and otherwise nothing.
func stem(source model.Source) string {
	name := filepath.Base(source.Name)
	if !strings.EqualFold(filepath.Ext(name), ".tsd") {
		return ""
	}
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// attached returns the content within the file.
func (e *envelope) attached(source model.Source) *ers.Object {
	name := stem(source)
	if name == "" {
		name = "content"
	}
	return ers.Open(name, func() (io.ReadCloser, error) {
		return io.NopCloser(scan(source.Bytes, e.contentAt).octets()), nil
	})
}

// detached returns the file that is the content, or nil. The dataUri comes after
// the name of the envelope, since it goes stale when both files are renamed.
func (e *envelope) detached(source model.Source) *ers.Object {
	asURI := func(name string) string { return "./" + url.PathEscape(name) }
	const soleGiven = ""
	uris := []string{soleGiven, asURI(stem(source)), e.dataURI}
	if e.metaData != nil {
		uris = append(uris, asURI(e.metaData.fileName))
	}
	for _, uri := range uris {
		if found := source.Find(uri); found != nil {
			return found
		}
	}
	return nil
}

// afterMetaData returns what the evidence covers if the metadata is hashProtected (RFC 5544 §2).
func afterMetaData(der []byte, content *ers.Object) *ers.Object {
	return ers.Open("metadata and "+filepath.Base(content.Name), func() (io.ReadCloser, error) {
		r, w := io.Pipe()
		done := make(chan struct{})
		go func() {
			defer close(done)
			_, err := content.WriteTo(w)
			w.CloseWithError(err)
		}()
		return &piped{io.MultiReader(bytes.NewReader(der), r), r, done}, nil
	})
}

// piped is a reader whose Close waits for the writer, since an object has one user at a time.
type piped struct {
	io.Reader
	pipe *io.PipeReader
	done <-chan struct{}
}

func (p *piped) Close() error {
	err := p.pipe.Close()
	<-p.done
	return err
}
