package ltap

import (
	"context"
	"errors"
	"iter"
	"net/http"
	"time"

	"github.com/erskit/erskit/verify"
)

// Client talks to one archive. Only URL is needed. It is safe for concurrent
// use. Its methods wait for a final answer for as long as their context allows.
type Client struct {
	URL string
	// HTTP holds the client certificate and the roots; http.DefaultClient if nil.
	// Give its Transport an ExpectContinueTimeout, as the default one has, to hear
	// a refusal before large data is sent. Unless it has a CheckRedirect, no redirect
	// from https to http is followed.
	HTTP *http.Client
	// User and Password are sent as basic credentials, or else Bearer as a token, for an
	// archive behind a gateway. With any of them no redirect is followed, whatever HTTP says.
	User, Password, Bearer string
	// Policy is the service policy to name; anyPolicy if empty.
	Policy OID
	// OnWaiting, if not nil, is called for each response that says Waiting.
	OnWaiting func(Artifact)
	// TempDir is where the streaming calls keep data; the system's if empty.
	TempDir string
}

// Status describes an object. It alone does not wait for one that is Waiting.
func (c *Client) Status(ctx context.Context, reference Reference) (*Description, error) {
	response, err := c.Do(ctx, c.NewRequest(ServiceStatus, Element{Content: reference}))
	if err != nil {
		return nil, err
	}
	if response.Notice.Status == Rejection {
		return nil, &RejectedError{response}
	}
	return describeResponse(reference, response), nil
}

// Verify has the archive verify an object. Damage is no error: the Verdict says
// so. It is Indeterminate if the archive grants the request but names none.
func (c *Client) Verify(ctx context.Context, reference Reference) (*Description, error) {
	response, err := c.final(ctx, c.NewRequest(ServiceVerify, Element{Content: reference}), nil)
	if d := badVerdict(reference, err); d != nil {
		return d, nil
	}
	if err != nil {
		return nil, err
	}
	d := describeResponse(reference, response)
	if d.Verdict == "" {
		d.Verdict = verify.Indeterminate
		d.Problem = "the archive granted the request but gave no verdict; export the object and verify it"
	}
	return d, nil
}

// badVerdict returns the description in a rejection that is about damage.
func badVerdict(reference Reference, err error) *Description {
	if rejected, ok := errors.AsType[*RejectedError](err); ok {
		if d := describeResponse(reference, rejected.Response); d.Verdict != "" && !d.Verdict.Good() {
			return d
		}
	}
	return nil
}

// Delete removes an object for good. It succeeds as well if there is none (§6.3).
func (c *Client) Delete(ctx context.Context, reference Reference) error {
	_, err := c.final(ctx, c.NewRequest(ServiceDelete, Element{Content: reference}), nil)
	return err
}

// List yields the client's references, oldest first, of the objects received
// from start on and before end. Either may be zero. An error ends the list.
func (c *Client) List(ctx context.Context, start, end time.Time) iter.Seq2[Reference, error] {
	return func(yield func(Reference, error) bool) {
		var cursors []Reference
		seen := map[Reference]bool{}
		for {
			request := c.NewRequest(ServiceListIDs)
			request.Information.StartTime = start
			request.Information.NextTime = end
			if len(cursors) > 0 {
				request.Data = []Element{{Content: cursors[len(cursors)-1]}}
			}
			response, err := c.final(ctx, request, nil)
			if errors.Is(err, ErrUnknown) && len(cursors) > 0 { // deleted meanwhile: go on from the one before
				cursors = cursors[:len(cursors)-1]
				continue
			}
			if err != nil {
				yield("", err)
				return
			}
			before := len(cursors)
			for _, element := range response.Data {
				if reference := Reference(element.handle()); reference != "" && !seen[reference] {
					seen[reference] = true
					cursors = append(cursors, reference)
					if !yield(reference, nil) {
						return
					}
				}
			}
			if response.Notice.Status != More {
				return
			}
			if len(cursors) == before {
				yield("", errors.New("the archive says that it has more, but lists nothing new"))
				return
			}
		}
	}
}
