package page

import (
	"encoding/hex"
	"fmt"
	"strings"

	"github.com/erskit/erskit/internal/table/utc"

	"github.com/erskit/erskit/internal/trust/token"
)

// proof is the way from the data to the imprint of one record's initial token.
type proof struct {
	Title string
	Steps []proofStep
}

type proofStep struct{ What, Value string }

// shownSiblings keeps a list of thousands from filling the page.
const shownSiblings = 4

// Proofs returns one for each of the Origins.
func (r Record) Proofs() (all []proof) {
	for depth, origin := range r.Origins {
		s := origin.Stamp
		p := proof{Title: "Time-stamp 1.1" + strings.Repeat(" of the source", depth)}
		for _, l := range origin.Leaves {
			p.Steps = append(p.Steps, proofStep{fmt.Sprintf("%s of %s", s.Hash, l.Name), hex.EncodeToString(l.Digest)})
		}
		for i, list := range s.Tree {
			for j, value := range list[:min(len(list), shownSiblings)] {
				p.Steps = append(p.Steps, proofStep{fmt.Sprintf("list %d, value %d of %d", i+1, j+1, len(list)), hex.EncodeToString(value)})
			}
			if i > 0 || len(list) > 1 {
				p.Steps = append(p.Steps, proofStep{"→ sorted, joined and hashed", hex.EncodeToString(s.Tree[:i+1].Root(s.Hash))})
			}
		}
		if t, err := token.Parse(s.Token); err == nil {
			p.Steps = append(p.Steps, proofStep{"root that the authority signed at " + utc.Format(t.Time), hex.EncodeToString(t.Imprint)})
		}
		all = append(all, p)
	}
	return all
}
