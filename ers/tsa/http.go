package tsa

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"time"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/httpclient"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/armor"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/secret"
)

const defaultTimeout = 20 * time.Second

func (c *Client) server() *httpclient.Client {
	return &httpclient.Client{
		URL:         c.URL,
		Credentials: httpclient.Credentials{User: c.User, Password: c.Password, Bearer: c.Bearer},
		Transport:   c.Transport,
		Attempts:    c.Attempts,
		Timeout:     cmp.Or(c.Timeout, defaultTimeout),
	}
}

// post is the transport of RFC 3161 §3.4.
func (c *Client) post(ctx context.Context, query []byte) (reply []byte, err error) {
	request := httpclient.Request{
		Header:     http.Header{"Content-Type": {"application/timestamp-query"}, "Accept": {"application/timestamp-reply"}},
		Body:       httpclient.Bytes(query),
		Repeatable: true,
		Explain:    c.ownWords,
	}
	err = c.server().Post(ctx, request, func(answer *httpclient.Answer) (err error) {
		reply, err = c.readReply(answer.Body)
		return err
	})
	return reply, err
}

func (c *Client) readReply(body io.Reader) ([]byte, error) {
	reply, err := io.ReadAll(io.LimitReader(body, limits.TSAReplyBytes+1))
	switch {
	case err != nil:
		return nil, err
	case len(reply) > limits.TSAReplyBytes:
		return nil, limits.Exceeded("bytes in a reply", limits.TSAReplyBytes)
	}
	// Some authorities answer in base64, with or without saying so.
	if blocks, err := armor.Blocks(reply); err == nil && len(blocks) == 1 && isSequence(blocks[0]) {
		return blocks[0], nil
	}
	if !isSequence(reply) {
		return nil, fmt.Errorf("it answered with %.60q and not a time-stamp response%s: check the URL", http.DetectContentType(reply), c.ownWords(reply))
	}
	return reply, nil
}

func isSequence(b []byte) bool { return ber.NewReader(b).Peek(ber.Sequence) }

// ownWords returns a clause with what an authority says in place of a token, or "".
func (c *Client) ownWords(body []byte) string {
	_, err := token.FromResponse(body)
	if refusal, ok := errors.AsType[*token.Refusal](err); ok {
		return ", and " + refusal.Error()
	}
	return c.server().Saying(body)
}

// failure returns the Error for a cause, without the client's secrets.
func (c *Client) failure(cause error) *Error {
	shown := "at an invalid URL"
	u, err := url.Parse(c.URL)
	if c.URL == Dev || err == nil && u.Host != "" {
		shown = secret.URL(c.URL)
	}
	return &Error{URL: shown, Err: c.server().Mask(cause)}
}
