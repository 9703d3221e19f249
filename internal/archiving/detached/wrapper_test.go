package detached_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/detached"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/verify"
)

func TestOutputThatSelectsAnotherVersionIsRefused(t *testing.T) {
	var content bytes.Buffer
	Must(t, WriteXAIP(&content, nil, Data("text")...))
	xaip := Write(t, t.TempDir(), "p.xml", strings.Replace(content.String(), "<ds:Canon", `<xaip:versionManifest VersionID="V002"/><ds:Canon`, 1))
	record := Must(Must(ers.Create(Codecs[ers.XML], ers.SHA256, XAIPGroup(Data("text")...)...)).Stamp(t.Context(), At(2010)))
	for labels, good := range map[string]bool{`VersionID="V001"`: true, `VersionID="V002"`: false, `AOID="example"`: false, "": false} {
		output := detached.Output{Record: record, Wrapper: detached.WrapperOf([]byte("<evidenceRecord " + labels + "/>")), InPackage: true}
		_, _, err := detached.Pair{Data: []*ers.Object{ers.File(xaip)}}.File(t.Context(), verify.Integrity(), output)
		if good && err != nil || !good && !errors.As(err, new(*atomicfile.WriteError)) {
			t.Errorf("%s: %v", labels, err)
		}
	}
}
