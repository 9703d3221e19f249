package pipeline

import (
	"slices"

	"github.com/erskit/erskit/container"
)

// severalAuthorities is a stamper that knows who gave each token, as tsa.Fallback does.
type severalAuthorities interface {
	AuthorityOf(token []byte) string
}

// authoritiesOf returns who gave the new time-stamps, if there was a choice.
func (p *Pipeline) authoritiesOf(edits []container.Edit) (urls []string) {
	several, hasChoice := p.TSA.(severalAuthorities)
	if !hasChoice {
		return nil
	}
	for _, edit := range edits {
		stamps := edit.Record.Chains[len(edit.Record.Chains)-1].Stamps
		url := several.AuthorityOf(stamps[len(stamps)-1].Token)
		if url != "" && !slices.Contains(urls, url) {
			urls = append(urls, url)
		}
	}
	return urls
}
