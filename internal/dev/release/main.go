// Release builds the archives and the page of a version, with their checksums. Run it
// at the top of the checkout:
//
//	go run ./internal/dev/release VERSION DIR [OS/ARCH...]
package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/erskit/erskit/internal/dev/release/licence"
	"github.com/erskit/erskit/internal/dev/web/page"
	"github.com/erskit/erskit/internal/disk/atomicfile"
)

var allTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

type member struct {
	name    string
	mode    os.FileMode
	content []byte
}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 3 || !regexp.MustCompile(`^[\w.+-]+$`).MatchString(os.Args[1]) {
		log.Fatal("usage: go run ./internal/dev/release VERSION DIR [OS/ARCH...], with a VERSION such as v1.0.0")
	}
	targets := os.Args[3:]
	if len(targets) == 0 {
		targets = allTargets
	}
	if err := release(os.Args[1], os.Args[2], targets); err != nil {
		log.Fatal(err)
	}
}

func release(version, dir string, targets []string) error {
	manual, err := readManual()
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "erskit-release-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // the system clears what is left
	// The help comes from a binary that runs here, whatever the targets are.
	native, err := target{runtime.GOOS, runtime.GOARCH}.build(version, scratch)
	if err != nil {
		return err
	}
	pages, err := manPages(version, helpOf(native))
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	var sums bytes.Buffer
	publish := func(name string, content []byte) error {
		fmt.Fprintf(io.MultiWriter(&sums, os.Stdout), "%x  %s\n", sha256.Sum256(content), name)
		return atomicfile.Write(filepath.Join(dir, name), content, atomicfile.Replace)
	}
	// The page is handed on without its archive, so it needs a checksum of its own.
	verifier := member{name: "erskit_" + version + "_verify.html", mode: 0o644}
	if verifier.content, err = page.Build(version); err != nil {
		return err
	}
	if err := publish(verifier.name, verifier.content); err != nil {
		return err
	}
	for _, text := range targets {
		system, architecture, _ := strings.Cut(text, "/")
		name, packed, err := target{system, architecture}.archive(version, scratch, slices.Concat(manual, pages, []member{verifier}))
		if err != nil {
			return fmt.Errorf("%s: %w", text, err)
		}
		if err := publish(name, packed); err != nil {
			return err
		}
	}
	return atomicfile.Write(filepath.Join(dir, "SHA256SUMS"), sums.Bytes(), atomicfile.Replace)
}

// readManual returns the pages with their pictures, and the examples that their
// commands use.
func readManual() (members []member, err error) {
	top, _ := filepath.Glob("*.md") // the pattern is well formed
	for _, root := range append(top, "docs", "examples", "testdata") {
		err := filepath.WalkDir(root, func(file string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			content, err := os.ReadFile(file)
			members = append(members, member{filepath.ToSlash(file), 0o644, content})
			return err
		})
		if err != nil {
			return nil, fmt.Errorf("%w; run this at the top of the checkout", err)
		}
	}
	return members, nil
}

// target is a system that erskit is built for.
type target struct{ system, architecture string }

// goCommand runs the go command for the target, and returns what it prints.
func (t target) goCommand(args ...string) ([]byte, error) {
	command := exec.Command("go", args...)
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+t.system, "GOARCH="+t.architecture)
	command.Stderr = os.Stderr
	out, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w", args[0], err)
	}
	return out, nil
}

const mainPackage = "./cmd/erskit"

// build returns the path of the binary, below scratch.
func (t target) build(version, scratch string) (string, error) {
	binary := filepath.Join(scratch, t.system, t.architecture, "erskit")
	if t.system == "windows" {
		binary += ".exe"
	}
	_, err := t.goCommand("build", "-trimpath", "-ldflags", "-s -w -X main.version="+version, "-o", binary, mainPackage)
	return binary, err
}

func (t target) licences() (members []member, err error) {
	texts, err := licence.Of(mainPackage, t.goCommand)
	for _, text := range texts {
		members = append(members, member{text.Name, 0o644, text.Content})
	}
	return members, err
}

// archive packs the binary and its licences with the members that all targets share.
func (t target) archive(version, scratch string, shared []member) (name string, content []byte, err error) {
	binary, err := t.build(version, scratch)
	if err != nil {
		return "", nil, err
	}
	program, err := os.ReadFile(binary)
	if err != nil {
		return "", nil, err
	}
	licences, err := t.licences()
	if err != nil {
		return "", nil, err
	}
	top := strings.Join([]string{"erskit", version, t.system, t.architecture}, "_")
	name = top + ".tar.gz"
	pack := packTar
	if t.system == "windows" {
		name = top + ".zip"
		pack = packZip
	}
	var packed bytes.Buffer
	err = pack(&packed, top, slices.Concat([]member{{filepath.Base(binary), 0o755, program}}, shared, licences))
	return name, packed.Bytes(), err
}
