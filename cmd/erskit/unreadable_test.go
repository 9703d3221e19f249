package main

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

// obeyingModes returns the command, such that even root cannot read a file of mode 0.
func obeyingModes(t *testing.T, program string, args ...string) *exec.Cmd {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("a mode does not keep a file from being read")
	}
	if os.Getuid() != 0 {
		return exec.Command(program, args...)
	}
	if _, err := exec.LookPath("setpriv"); err != nil {
		t.Skip("root reads every file, and there is no setpriv")
	}
	const overrides = "-dac_override,-dac_read_search"
	return exec.Command("setpriv", append([]string{"--inh-caps=" + overrides, "--bounding-set=" + overrides, program}, args...)...)
}

// withUnreadable runs a command line in dir while the file at rel cannot be read.
func withUnreadable(t *testing.T, dir, rel, line string) (code exitCode, out string) {
	t.Helper()
	process := obeyingModes(t, "erskit", strings.Fields(line)...)
	process.Dir = dir
	path := filepath.Join(dir, rel)
	Must(t, os.Chmod(path, 0))
	printed, _ := process.CombinedOutput()
	Must(t, os.Chmod(path, 0o644))
	return exitCode(process.ProcessState.ExitCode()), string(printed)
}

// signedDocument returns a directory whose tree S has a group of a document and its signature.
func signedDocument(t *testing.T) string {
	dir := t.TempDir()
	Write(t, dir, "S/doc.pdf", "doc")
	Write(t, dir, "S/doc.pdf.p7s", "signature")
	Write(t, dir, "S/doc.pdf.ers", Renew(Create(ers.ASN1, At(2008), "doc", "signature"), At(2009)).Bytes())
	return dir
}

func TestAnUnreadableMemberStopsANewChain(t *testing.T) {
	t.Parallel()
	tsa := " --tsa " + serveTSA(t, Now())
	for _, line := range []string{
		"renew S --hash sha512", "renew S --hash sha512 --force", "renew S/doc.pdf.ers --hash sha512", "renew S/doc.pdf.ers S/doc.pdf --hash sha512 -o new",
		"convert S/doc.pdf.ers -o new", "migrate S D --to xml", "create S --to both --skip-existing", "create S/doc.pdf --to both --skip-existing",
	} {
		dir := signedDocument(t)
		before := Snapshot(t, dir)
		code, out := withUnreadable(t, dir, "S/doc.pdf.p7s", line+tsa)
		after := Snapshot(t, dir)
		maps.DeleteFunc(after, func(name, _ string) bool { return strings.HasPrefix(name, "D/.erskit/") })
		if code != exitFailed || !maps.Equal(before, after) {
			t.Errorf("%s: exit code %d, or a file was written:\n%s", line, code, out)
		}
		checkSays(t, out, "may be a member cannot be read", "doc.pdf.p7s")
	}
}

func TestAnUnreadableFileStopsOnlyWhatMayNeedIt(t *testing.T) {
	t.Parallel()
	tsa := " --tsa " + serveTSA(t, Now())
	dir := signedDocument(t)
	Write(t, dir, "S/other", "other")
	for rel, line := range map[string]string{"S/doc.pdf.p7s": "renew S", "S/other": "renew S --hash sha512"} {
		code, out := withUnreadable(t, dir, rel, line+tsa)
		if code != exitUsage {
			t.Errorf("%s: exit code %d", line, code)
		}
		checkSays(t, out, "-renewal", "1 other file: 1 failed")
	}
	exits(t, 0, "verify", dir+"/S/doc.pdf.ers", dir+"/S/doc.pdf.p7s", "--integrity-only")
}

func TestAnUnreadableFileFailsEveryDirectoryCommand(t *testing.T) {
	t.Parallel()
	tsa := " --tsa " + serveTSA(t, Now())
	for _, rel := range []string{"S/doc.pdf", "S/doc.pdf.p7s", "S/doc.pdf.ers", "S/loose"} {
		dir := signedDocument(t)
		Write(t, dir, "S/loose", "loose")
		exits(t, 0, "migrate", dir+"/S", dir+"/bare", "--to", "xml")
		for _, line := range []string{
			"verify S --integrity-only", "renew S" + tsa, "migrate S D --to xml", "compare S bare --integrity-only",
			"ltap import S --dir store", "create S --skip-existing" + tsa,
		} {
			code, out := withUnreadable(t, dir, rel, line)
			if code == exitOK || !strings.Contains(out, rel+": permission denied") {
				t.Errorf("%s without %s: exit code %d:\n%s", line, rel, code, out)
			}
		}
	}
}

func TestAnUnreadableRecordMayCoverAFile(t *testing.T) {
	t.Parallel()
	tsa := " --tsa " + serveTSA(t, Now())
	inner := string(Create(ers.ASN1, At(2008), "a").Bytes())
	for _, cover := range []string{"S/a.ers.ers", "S/bundle.ers"} {
		dir := t.TempDir()
		Write(t, dir, "S/a", "a")
		Write(t, dir, "S/a.ers", inner)
		Write(t, dir, cover, Create(ers.ASN1, At(2009), inner).Bytes())
		for _, line := range []string{"renew S", "renew S/a.ers"} {
			code, out := withUnreadable(t, dir, cover, line+tsa)
			if code != exitFailed || Snapshot(t, dir)["S/a.ers"] != inner {
				t.Errorf("%s: exit code %d, or the covered record was replaced", line, code)
			}
			checkSays(t, out, "a record that may cover it cannot be read", cover)
		}
		_, out := withUnreadable(t, dir, cover, "renew S/a.ers --force"+tsa)
		checkSays(t, out, "the old file is kept", cover)
	}
}
