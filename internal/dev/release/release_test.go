package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

func names(members []member) (all []string) {
	for _, m := range members {
		all = append(all, m.name)
	}
	return all
}

func TestEveryLinkedModuleHasItsLicence(t *testing.T) {
	t.Chdir("../../..")
	linux := target{"linux", "amd64"}
	texts := Must(linux.licences())
	modules := strings.Fields(string(Must(linux.goCommand("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}}{{end}}{{end}}", mainPackage))))
	if len(modules) == 0 {
		t.Fatal("no module is linked")
	}
	for _, module := range append(modules, "go") {
		if !slices.ContainsFunc(texts, func(m member) bool {
			return strings.HasPrefix(m.name, "licenses/"+module+"/LICENSE") && len(m.content) > 200
		}) {
			t.Errorf("%s has none", module)
		}
	}
	for _, name := range names(texts) {
		if !strings.HasPrefix(name, "licenses/") || strings.Contains(name, "erskit") || strings.Contains(name, "go-cmp") {
			t.Errorf("%s is not of a linked module", name)
		}
	}
}

// rendered returns the page as man shows it. groff must have no complaint.
func rendered(t *testing.T, page member) string {
	peer.Need(t, "groff")
	var complaints bytes.Buffer
	groff := exec.Command("groff", "-man", "-Tutf8", "-ww", "-P-cbou", "-rLL=400n")
	groff.Stdin, groff.Stderr = bytes.NewReader(page.content), &complaints
	text, err := groff.Output()
	if err != nil || complaints.Len() > 0 {
		t.Errorf("%s: %v %s", page.name, err, &complaints)
	}
	return string(text)
}

// checkShows demands that the words of the help's sections come in the page in their order.
func checkShows(t *testing.T, page member, help string) {
	shown := strings.Fields(rendered(t, page))
	for _, s := range sections(help)[1:] {
		for _, word := range strings.Fields(strings.Join(s.lines, " ")) {
			at := slices.IndexFunc(shown, func(w string) bool { return w == word || w+":" == word })
			if s.heading == "VERSION" {
				continue
			} else if at < 0 {
				t.Fatalf("%s lacks %q in %s", page.name, word, s.heading)
			}
			shown = shown[at+1:]
		}
	}
}

func TestManPagesSayWhatTheHelpSays(t *testing.T) {
	binary := filepath.Join(t.TempDir(), "erskit")
	peer.Run(t, "../../..", "go", "build", "-o", binary, mainPackage)
	var helps []string
	pages := Must(manPages("v1", func(command []string) (string, error) {
		helps = append(helps, Must(helpOf(binary)(command)))
		return helps[len(helps)-1], nil
	}))
	for _, want := range []string{"erskit", "erskit-verify", "erskit-cms", "erskit-cms-extract", "erskit-ltap-serve"} {
		if !slices.Contains(names(pages), "man/man1/"+want+".1") {
			t.Errorf("%s has no page", want)
		}
	}
	for i, page := range pages {
		checkShows(t, page, helps[i])
	}
}

func TestHelpIsNeverTakenForRoff(t *testing.T) {
	const help = "NAME:\n   erskit - x\n\nDESCRIPTION:\n   .so file\n   'br \\fB \"a\" `b` ~/c ^ §4 … --d\n     .indented\n"
	checkShows(t, Must(manPages("v1", func([]string) (string, error) { return help, nil }))[0], help)
}

func TestManualComesWithItsExamples(t *testing.T) {
	t.Chdir("../../..")
	manual := names(Must(readManual()))
	for _, want := range []string{"README.md", "docs/install.md", "docs/contributing/", "examples/", "testdata/"} {
		if !slices.ContainsFunc(manual, func(name string) bool { return strings.HasPrefix(name, want) }) {
			t.Errorf("it lacks %s", want)
		}
	}
}

func TestAReleaseHoldsThePageWithItsChecksum(t *testing.T) {
	if os.Getenv("ERSKIT_THOROUGH_PAGE") == "" {
		t.Skip("ERSKIT_THOROUGH_PAGE is not set: see docs/contributing/testing.md")
	}
	t.Chdir("../../..")
	dir := t.TempDir()
	Must(dir, release("v9.9.9", dir, []string{"linux/amd64"}))
	const name = "erskit_v9.9.9_verify.html"
	if checked := peer.Run(t, dir, "sha256sum", "--check", "SHA256SUMS"); !bytes.Contains(checked, []byte(name+": OK")) {
		t.Errorf("%s", checked)
	}
	packed := peer.Run(t, dir, "tar", "-xzOf", "erskit_v9.9.9_linux_amd64.tar.gz", "erskit_v9.9.9_linux_amd64/"+name)
	if !bytes.Equal(packed, Must(os.ReadFile(filepath.Join(dir, name)))) {
		t.Error("the archive holds another page")
	}
}

func TestArchivesHoldTheirMembers(t *testing.T) {
	members := []member{{"erskit", 0o755, []byte("binary")}}
	var tarred, zipped bytes.Buffer
	Must(t, packTar(&tarred, "top", members))
	Must(t, packZip(&zipped, "top", members))
	r := tar.NewReader(Must(gzip.NewReader(&tarred)))
	if h := Must(r.Next()); h.Name != "top/erskit" || h.Mode != 0o755 || string(Must(io.ReadAll(r))) != "binary" {
		t.Errorf("%+v", h)
	}
	if got := Must(fs.ReadFile(Must(zip.NewReader(bytes.NewReader(zipped.Bytes()), int64(zipped.Len()))), "top/erskit")); string(got) != "binary" {
		t.Errorf("%q", got)
	}
}
