// Release builds the archives of a version, with their checksums. Run it at the
// top of the checkout:
//
//	go run ./internal/dev/release VERSION DIR [OS/ARCH...]
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/erskit/erskit/internal/disk/atomicfile"
)

var allTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

// modified is the date of every member, so that one commit gives one archive.
var modified = time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)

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
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, target := range targets {
		system, architecture, _ := strings.Cut(target, "/")
		binary, err := build(version, system, architecture)
		if err != nil {
			return fmt.Errorf("building for %s: %w", target, err)
		}
		top := strings.Join([]string{"erskit", version, system, architecture}, "_")
		name, pack := top+".tar.gz", packTar
		if system == "windows" {
			name, pack, binary.name = top+".zip", packZip, "erskit.exe"
		}
		var packed bytes.Buffer
		if err := pack(&packed, top, append([]member{binary}, manual...)); err != nil {
			return err
		}
		if err := atomicfile.Write(filepath.Join(dir, name), packed.Bytes(), atomicfile.Replace); err != nil {
			return err
		}
		fmt.Fprintf(io.MultiWriter(&sums, os.Stdout), "%x  %s\n", sha256.Sum256(packed.Bytes()), name)
	}
	return atomicfile.Write(filepath.Join(dir, "SHA256SUMS"), sums.Bytes(), atomicfile.Replace)
}

// readManual returns the pages, and the examples that their commands use.
func readManual() (members []member, err error) {
	pages, _ := filepath.Glob("docs/*.md") // the patterns are well formed
	examples, _ := filepath.Glob("testdata/*.*")
	for _, file := range append(append([]string{"README.md"}, pages...), examples...) {
		content, err := os.ReadFile(file)
		if err != nil {
			return nil, fmt.Errorf("%w; run this at the top of the checkout", err)
		}
		members = append(members, member{filepath.ToSlash(file), 0o644, content})
	}
	return members, nil
}

func build(version, system, architecture string) (member, error) {
	dir, err := os.MkdirTemp("", "erskit-release-")
	if err != nil {
		return member{}, err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // the system clears what is left
	binary := filepath.Join(dir, "erskit")
	command := exec.Command("go", "build", "-trimpath", "-ldflags", "-s -w -X main.version="+version, "-o", binary, "./cmd/erskit")
	command.Env, command.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+architecture), os.Stderr
	if err := command.Run(); err != nil {
		return member{}, err
	}
	content, err := os.ReadFile(binary)
	return member{"erskit", 0o755, content}, err
}

func packTar(w io.Writer, top string, members []member) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	for _, m := range members {
		if err := archive.WriteHeader(&tar.Header{Name: path.Join(top, m.name), Mode: int64(m.mode), Size: int64(len(m.content)), ModTime: modified}); err != nil {
			return err
		}
		if _, err := archive.Write(m.content); err != nil {
			return err
		}
	}
	return errors.Join(archive.Close(), compressed.Close())
}

func packZip(w io.Writer, top string, members []member) error {
	archive := zip.NewWriter(w)
	for _, m := range members {
		header := &zip.FileHeader{Name: path.Join(top, m.name), Method: zip.Deflate, Modified: modified}
		header.SetMode(m.mode)
		file, err := archive.CreateHeader(header)
		if err != nil {
			return err
		}
		if _, err := file.Write(m.content); err != nil {
			return err
		}
	}
	return archive.Close()
}
