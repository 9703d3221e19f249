package main

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/verify"
)

// judged returns the report of verify --integrity-only, whose exit code must fit it.
func judged(t *testing.T, args ...string) (report verify.Report) {
	t.Helper()
	process := exec.Command("erskit", append([]string{"verify", "--integrity-only", "--json"}, args...)...)
	var complaint bytes.Buffer
	process.Stderr = &complaint
	out, _ := process.Output()
	if err := json.Unmarshal(out, &report); err != nil || process.ProcessState.ExitCode() != int(verdictCode(report.Verdict)) {
		t.Fatalf("exit code %d: %s%s", process.ProcessState.ExitCode(), out, &complaint)
	}
	return report
}

func TestRealContainersGetTheirVerdicts(t *testing.T) {
	for _, c := range peer.Containers(t) {
		t.Run(c.ID, func(t *testing.T) {
			t.Parallel()
			report := judged(t, slices.DeleteFunc(slices.Concat([]string{c.Record, c.Container}, c.Data), func(arg string) bool { return arg == "" })...)
			if string(report.Verdict) != c.Expect || report.Syntax != c.Syntax || len(report.Embedded) != c.Embedded {
				t.Fatalf("%s, %s, %d records: %v", report.Verdict, report.Syntax, len(report.Embedded), report.Findings)
			}
			if slices.Sort(report.Dialects); report.Verdict.Good() && (!report.ExistedAt.Equal(c.ExistedAt) || !slices.Equal(report.Dialects, slices.Sorted(slices.Values(c.Dialects)))) {
				t.Errorf("%s in %v", report.ExistedAt, report.Dialects)
			}
		})
	}
}

// trial is a real container on its way through the commands.
type trial struct {
	*testing.T
	peer.ContainerCase
	dir, schemas string
	before       map[string]bool // what other tools say of the original
}

// rewrite returns the command's output, or nothing if it has no sound method for one of the two known causes.
func (t trial) rewrite(source, name string, args ...string) string {
	out := filepath.Join(t.dir, name+filepath.Ext(t.Container))
	process := exec.Command("erskit", slices.Concat(args, []string{source, "-o", out}, t.Data)...)
	said, err := process.CombinedOutput()
	if process.ProcessState.ExitCode() == 4 && args[0] == "convert" && (bytes.Contains(said, []byte("not in canonical form")) || bytes.Contains(said, []byte("cannot hold"))) {
		return ""
	} else if err != nil {
		t.Fatalf("%v: %v\n%s", args, err, said)
	}
	return out
}

// check demands the old date, no new dialect, and all that other tools accepted. It returns how much that is.
func (t trial) check(out string) (confirmed int64) {
	file := fixture.Must(container.Open(out, container.Options{Data: fixture.CaseData(t.Case)}))
	defer file.Close() //nolint:errcheck // only read
	report := fixture.Must(verify.Integrity().VerifyContainer(t.Context(), file))
	if !report.Verdict.Good() || !report.ExistedAt.Equal(t.ExistedAt) || slices.ContainsFunc(report.Dialects, func(d string) bool { return !slices.Contains(t.Dialects, d) }) {
		t.Errorf("%s: %s at %v in %v", out, report.Verdict, report.ExistedAt, report.Dialects)
	}
	for check, held := range peerVerdicts(t.T, out, t.ContainerCase, t.schemas) {
		if held {
			confirmed++
		} else if t.before[check] {
			t.Errorf("%s: %s fails", out, check)
		}
	}
	return confirmed
}

func TestRealContainersAreExtractedRenewedAndConverted(t *testing.T) {
	cases := slices.DeleteFunc(peer.Containers(t), func(c peer.ContainerCase) bool { return c.Expect != "intact" || c.Record != "" })
	peer.Need(t, "unzip", "xmllint", "xmlsec1", "openssl")
	tsa, schemas := serveTSA(t, fixture.Now()), peer.Dir(t, "ERSKIT_SCHEMAS")
	var sealed, refused, confirmed atomic.Int64
	t.Run("each", func(t *testing.T) {
		for _, c := range cases {
			t.Run(c.ID, func(t *testing.T) {
				t.Parallel()
				x := trial{t, c, t.TempDir(), schemas, peerVerdicts(t, c.Container, c, schemas)}
				if said := exits(t, 0, slices.Concat([]string{"extract", c.Container, "-o", filepath.Join(x.dir, "out")}, c.Data)...); c.Syntax != "xades" {
					exits(t, 0, "verify", "--integrity-only", filepath.Join(x.dir, "out"))
				} else if !strings.Contains(said, "members-collapsed") {
					t.Error(said)
				}
				renewed := x.rewrite(c.Container, "renewed", "renew", "--tsa", tsa)
				confirmed.Add(x.check(x.rewrite(renewed, "rehashed", "renew", "--tsa", tsa, "--hash", "sha512")))
				convert := []string{"convert", "--replace"}
				converted := x.rewrite(c.Container, "converted", convert...)
				if converted == "" {
					convert = append(convert, "--tsa", tsa)
					if converted = x.rewrite(c.Container, "converted", convert...); converted == "" {
						refused.Add(1)
						return
					}
					sealed.Add(1)
				}
				confirmed.Add(x.check(x.rewrite(converted, "again", "renew", "--tsa", tsa)))
				if c.Syntax == "xaip" || strings.HasSuffix(c.Container, "e") && !strings.HasSuffix(c.Container, "des-ers.sce") {
					confirmed.Add(x.check(x.rewrite(c.Container, "both", slices.Delete(convert, 1, 2)...)))
				}
			})
		}
	})
	t.Logf("of %d containers, %d need a seal and %d cannot be converted; other tools passed %d checks", len(cases), sealed.Load(), refused.Load(), confirmed.Load())
	if int(refused.Load()) > len(cases)/10 || int(confirmed.Load()) < len(cases) {
		t.Fail()
	}
}

// peerVerdicts returns what other tools say of a container, by the name of the check.
func peerVerdicts(t *testing.T, path string, c peer.ContainerCase, schemas string) map[string]bool {
	verdicts := map[string]bool{}
	run := func(check, dir string, command ...string) {
		process := exec.Command(command[0], command[1:]...)
		process.Dir = dir
		verdicts[check] = process.Run() == nil
	}
	signatures := func(name, file, dir string) {
		content, uris := fixture.Must(os.ReadFile(file)), "empty,same-doc,local"
		if !regexp.MustCompile(`URI=["'][^"']*:`).Match(content) { // a bare file name counts as remote
			uris += ",remote"
		}
		for i := range bytes.Count(content, []byte("SignedInfo>")) / 2 {
			run(fmt.Sprintf("xmlsec1 on signature %d of %s", i+1, name), dir, "xmlsec1", "--verify", "--insecure", "--enabled-reference-uris", uris,
				"--id-attr:Id", "SignedProperties", "--id-attr:Id", "Object", "--id-attr:Id", "Manifest", "--id-attr:Id", "SignatureValue",
				"--node-xpath", fmt.Sprintf("(//*[local-name()='Signature'])[%d]", i+1), file)
		}
	}
	schema := func(xsd string, files ...string) {
		run("the schema", "", append([]string{"xmllint", "--noout", "--nonet", "--huge", "--schema", filepath.Join(schemas, xsd)}, files...)...)
	}
	switch c.Syntax {
	case "xaip":
		schema("tr-esor-xaip-v1.3.xsd", path)
	case "xades":
		signatures("the file", path, filepath.Dir(c.Container))
	default:
		run("unzip -t", "", "unzip", "-tq", path)
		dir, names := unzipped(t, path)
		var manifests []string
		for _, name := range names {
			switch file := filepath.Join(dir, name); {
			case strings.Contains(name, "EvidenceRecordManifest"):
				manifests = append(manifests, file)
			case strings.HasPrefix(name, "META-INF/signatures"):
				signatures(name, file, dir)
			case strings.HasPrefix(name, "META-INF/signature"):
				content := strings.Replace(strings.TrimSuffix(name, "p7s"), "signature", "ASiCManifest", 1) + "xml"
				run("openssl on "+name, dir, "openssl", "cms", "-verify", "-noverify", "-binary", "-inform", "DER", "-in", name, "-content", content)
			}
		}
		schema("en_31916201v010101.xsd", manifests...)
	}
	return verdicts
}

func unzipped(t *testing.T, path string) (dir string, names []string) {
	content := fixture.Must(os.ReadFile(path))
	dir = t.TempDir()
	for _, f := range fixture.Must(zip.NewReader(bytes.NewReader(content), int64(len(content)))).File {
		if !f.FileInfo().IsDir() {
			fixture.Write(t, dir, f.Name, fixture.Must(io.ReadAll(fixture.Must(f.Open()))))
			names = append(names, f.Name)
		}
	}
	return dir, names
}
