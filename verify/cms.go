package verify

import (
	"context"

	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
)

// VerifyCMS is VerifyContainer for CMS; content is what it signs or encrypts, if
// that is detached. Without a record the error is cms.ErrNoRecord.
func (v *Verifier) VerifyCMS(ctx context.Context, message *cms.Container, content ...*ers.Object) (*Report, error) {
	if len(message.Records()) == 0 {
		return nil, cms.ErrNoRecord
	}
	return v.VerifyContainer(ctx, container.FromCMS(message, content...))
}

// DescribeCMS is DescribeContainer for CMS. Without a record the error is cms.ErrNoRecord.
func DescribeCMS(message *cms.Container) (*Description, error) {
	if len(message.Records()) == 0 {
		return nil, cms.ErrNoRecord
	}
	return DescribeContainer(container.FromCMS(message))
}
