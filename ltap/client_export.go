package ltap

import (
	"context"
	"fmt"
	"io"
	"time"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/verify"
)

// Object is an exported object.
type Object struct {
	Description
	Data   []byte
	Record *ers.Record
}

// Export fetches an object with its record in the syntax, or with none named in
// one that the archive holds. It verifies the record's integrity for the data;
// judging trust is left to the caller. If the archive or this check finds fault,
// the error is a *verify.RefusedError.
func (c *Client) Export(ctx context.Context, reference Reference, syntax ers.Syntax) (*Object, error) {
	object, err := c.export(ctx, reference, syntax, nil)
	if err != nil {
		return nil, err
	}
	data, err := joined(pieces{object.Data}, nil)
	return &Object{object.Description, data, object.Record}, err
}

// StreamedObject is an exported object whose data waits in a temporary file.
type StreamedObject struct {
	Description
	// Data can be read until Close is called.
	Data   *io.SectionReader
	Record *ers.Record

	spool *spool
}

// Close removes the temporary file.
func (o *StreamedObject) Close() error {
	o.spool.clear()
	return nil
}

// ExportStream is Export for data that is not to be held in memory. The data
// goes to c.TempDir, and is verified there before the caller sees any of it.
// Close the result.
func (c *Client) ExportStream(ctx context.Context, reference Reference, syntax ers.Syntax) (*StreamedObject, error) {
	to := spoolIn(c.TempDir)
	object, err := c.export(ctx, reference, syntax, to)
	if err != nil {
		to.clear()
	}
	return object, err
}

func (c *Client) export(ctx context.Context, reference Reference, syntax ers.Syntax, to *spool) (*StreamedObject, error) {
	request := c.NewRequest(ServiceExport, Element{Content: reference})
	if syntax != "" {
		request.Information.BindingInfo = MetaData{Attribute(AttributeSyntax, string(syntax))}
	}
	response, err := c.final(ctx, request, to)
	if d := badVerdict(reference, err); d != nil {
		return nil, fmt.Errorf("%s: %w", d.Problem, &verify.RefusedError{Report: &verify.Report{Verdict: d.Verdict, Findings: d.Findings}})
	}
	if err != nil {
		return nil, err
	}
	if len(response.Data) != 2 {
		return nil, fmt.Errorf("the archive sent %d elements in place of the data and its record", len(response.Data))
	}
	raw := response.Data[0].raw()
	object := &StreamedObject{Description: *describeResponse(reference, response), Data: raw.bytes, spool: to}
	if object.Record, err = anyers.Read(response.Data[1].raw().bytes); err != nil {
		return nil, fmt.Errorf("the archive's record: %w", err)
	}
	if syntax != "" && object.Record.Syntax != syntax {
		return nil, fmt.Errorf("the archive sent a record in %s, not in %s", object.Record.Syntax, syntax)
	}
	data := raw.object()
	report, err := verify.Integrity().Check(ctx, object.Record, data)
	if err == nil {
		err = response.Data[0].Imprint.check(data)
	}
	if err != nil {
		return nil, err
	}
	// What was checked here replaces what the archive claims.
	object.Verdict = ""
	object.ExistedAt = time.Time{}
	object.RenewBy = time.Time{}
	object.Syntax = object.Record.Syntax
	object.Size = raw.size()
	object.include(report)
	return object, nil
}
