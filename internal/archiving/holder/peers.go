package holder

import (
	"slices"
	"strings"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/dialect"
	"github.com/erskit/erskit/internal/table/peers"
	"github.com/erskit/erskit/verify"
)

// RefusedForms returns the forms in h that another verifier refuses, and that its
// verification, the report, may not name. One may be there several times.
func (h *Holder) RefusedForms(report *verify.Report) (found []peers.Refusal) {
	note := func(refusal peers.Refusal, applies bool) {
		if applies {
			found = append(found, refusal)
		}
	}
	contents := h.Contents()
	note(peers.SegmentedContent, contents.Segmented)
	// BSI's verifier reads no ASiC or XAdES, and no XML record, so only the profile makes it matter there.
	isForBSI := report.Profile == verify.TRESOR
	bsiReadsFormat := contents.Format != container.ASiC && contents.Format != container.XAdES
	for i, proof := range h.Proofs() {
		record := proof.Record
		if record == nil {
			continue
		}
		isXML := record.Syntax == ers.XML
		meetsBSI := isForBSI || bsiReadsFormat && !isXML
		isRaw := slices.Contains(ReportOn(report, i).Dialects, dialect.XMLDataRaw)

		note(peers.XMLInXAIP, isXML && contents.Format == container.XAIP)
		note(peers.ForeignHash, proof.HasForeignHash())
		note(peers.CryptoInfos, meetsBSI && len(record.Info) > 0)
		note(peers.SHA3, meetsBSI && slices.ContainsFunc(record.Chains, usesSHA3))
		note(peers.XMLDataStart, isXML && !isRaw && slices.ContainsFunc(ObjectsOf(proof), (*ers.Object).StartsUnusually))
		note(peers.NoTree, contents.Kind == "ASiC-E" && slices.ContainsFunc(record.Chains[1:], lacksTree))
	}
	return found
}

func usesSHA3(chain ers.Chain) bool { return strings.HasPrefix(string(chain.Form().Hash), "sha3-") }

func lacksTree(chain ers.Chain) bool { return len(chain.Stamps[0].Tree) == 0 }
