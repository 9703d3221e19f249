package pull

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"path/filepath"
	"strings"

	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/trust/httpclient"
	"github.com/erskit/erskit/internal/wire/soap"
	"github.com/erskit/erskit/internal/wire/tresor"
)

// answer is what the archive sent, in a temporary file.
type answer struct {
	operation tresor.Operation
	spool     *atomicfile.Spool
	bytes     *io.SectionReader
	status    tresor.Status
	// isEmpty is false if it carries something, or cannot be read and so may.
	isEmpty bool
}

func (a *answer) remove() {
	if a != nil {
		a.spool.Remove()
	}
}

// ErrNotS4 reports a reply that no S.4 interface would give.
var ErrNotS4 = errors.New("the server's reply is no answer of S.4")

// ask sends one request. It returns the answer with the error, if one came that may be worth keeping.
func (r *run) ask(ctx context.Context, operation tresor.Operation, id string, option tresor.Option) (*answer, error) {
	spool, err := atomicfile.NewSpoolIn(r.Dir) // the directory for temporary files may be small
	if err != nil {
		return nil, err
	}
	a := &answer{operation: operation, spool: spool}
	request := httpclient.Request{
		Header: http.Header{
			"Content-Type": {tresor.ContentType}, "SOAPAction": {operation.Action()},
			"Accept": {"text/xml, multipart/related"},
		},
		Body: httpclient.Bytes(r.API.Request(operation, id, option)), Repeatable: true, Accepts: mayBeFault,
	}
	if err := r.Client.Post(ctx, request, a.receive); err != nil {
		a.remove()
		return nil, fmt.Errorf("%s: %w", operation, err)
	}
	if err := r.read(a); err != nil {
		return a, fmt.Errorf("%s: %w", operation, err)
	}
	return a, nil
}

// mayBeFault goes by SOAP 1.1 §6.2, and allows for servers that use the 400 of SOAP 1.2.
func mayBeFault(status int, mediaType string) bool {
	isSOAP := mediaType == "text/xml" || mediaType == "application/soap+xml" || mediaType == "application/xml" || mediaType == "multipart/related"
	return isSOAP && (status == http.StatusInternalServerError || status == http.StatusBadRequest)
}

// receive starts afresh for each attempt.
func (a *answer) receive(reply *httpclient.Answer) error {
	if err := a.spool.Truncate(0); err != nil {
		return a.unwritten(err)
	}
	content := io.MultiReader(strings.NewReader(soap.Framed(reply.Header.Get("Content-Type"))), reply.Body)
	size, err := io.CopyBuffer(spoolWriter{a, io.NewOffsetWriter(a.spool, 0)}, content, make([]byte, 64<<10))
	a.bytes = io.NewSectionReader(a.spool, 0, size)
	return err
}

// spoolWriter tells a failure of the disk from one of the network.
type spoolWriter struct {
	answer *answer
	to     io.Writer
}

func (w spoolWriter) Write(p []byte) (int, error) {
	n, err := w.to.Write(p)
	if err != nil {
		return n, w.answer.unwritten(err)
	}
	return n, nil
}

func (a *answer) unwritten(err error) error {
	return &atomicfile.WriteError{Path: "a temporary file in " + filepath.Dir(a.spool.Name()), Err: errors.Unwrap(err)}
}

// read notes the status, and fails unless the archive claims to have sent all.
func (r *run) read(a *answer) error {
	if !tresor.Is(a.bytes) {
		a.isEmpty = true
		head, _ := io.ReadAll(io.NewSectionReader(a.bytes, 0, 4<<10)) // it is only for the message
		return fmt.Errorf("%w%s", ErrNotS4, r.Client.Saying(head))
	}
	message, err := tresor.Peek(a.bytes)
	if err != nil {
		return err
	}
	a.isEmpty = len(message.Items)+len(message.PassedOver) == 0
	a.status = message.Status
	a.status.Message = r.Client.Hide(a.status.Message)
	switch {
	case !a.status.IsWhole():
		return a.status
	case message.Name != a.operation.Response():
		return fmt.Errorf("%w: it is a <%.60s>", ErrNotS4, message.Name)
	}
	return nil
}

// lacksOption reports whether the archive says that it does not know an optional input.
func (a *answer) lacksOption() bool {
	return a.status.Code == tresor.NotSupported || a.status.Code == tresor.ParameterError
}

// mayBeForOption reports whether a request may have failed for its optional input.
// Products have codes of their own for that, or meet it with a fault.
func (a *answer) mayBeForOption() bool {
	if a == nil || a.status.IsWhole() {
		return false
	}
	return a.lacksOption() || a.isEmpty && a.status.Code != tresor.UnknownAOID
}

// isUnsupported reports whether the archive says that it can send nothing of the kind.
func (a *answer) isUnsupported() bool {
	return a != nil && a.isEmpty && a.status.Code == tresor.NotSupported
}

// carries reports whether an answer came, and has content.
func (a *answer) carries() bool { return a != nil && !a.isEmpty }

// retrieve asks for the package, with its records in it if the archive can do that.
func (r *run) retrieve(ctx context.Context, id string) (*answer, error) {
	if r.embedsNothing.Load() {
		return r.ask(ctx, tresor.Retrieval, id, tresor.Option{})
	}
	first, firstErr := r.ask(ctx, tresor.Retrieval, id, tresor.IncludeRecords)
	if !first.mayBeForOption() {
		return first, firstErr
	}
	second, err := r.ask(ctx, tresor.Retrieval, id, tresor.Option{})
	if first.carries() && !second.carries() {
		second.remove()
		return first, firstErr
	}
	if err == nil && first.lacksOption() { // any other failure may have been a passing one
		r.embedsNothing.Store(true)
	}
	first.remove()
	return second, err
}

// evidence asks for the records of all versions. An archive may keep them in XML alone.
func (r *run) evidence(ctx context.Context, id string) (*answer, error) {
	first, firstErr := r.ask(ctx, tresor.Evidence, id, tresor.Option{})
	if !first.isUnsupported() {
		return first, firstErr
	}
	second, err := r.ask(ctx, tresor.Evidence, id, tresor.XMLRecords)
	if second.mayBeForOption() && !second.carries() {
		second.remove()
		return first, firstErr
	}
	first.remove()
	return second, err
}
