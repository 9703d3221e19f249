// Package licence collects the texts that must go with a built program.
package licence

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Text is a licence or a notice. Its Name is a path below licenses/.
type Text struct {
	Name    string
	Content []byte
}

// linked is what go list says of a package in the binary.
type linked struct {
	Dir    string
	Module *struct {
		Path, Version, Dir string
		Main               bool
	}
}

var (
	licenceFile = regexp.MustCompile(`(?i)^((un)?licen[cs]e|copying)([-_.].*)?$`)
	// Some licences demand that these go with them, or refer to them.
	noticeFile = regexp.MustCompile(`(?i)^(notice|patents|authors|copyright)(\.txt|\.md)?$`)
)

// Of returns the licence texts of Go, and of each module that is linked into the
// package. goCommand runs the go command for the system in question.
func Of(mainPackage string, goCommand func(args ...string) ([]byte, error)) ([]Text, error) {
	listed, err := goCommand("list", "-deps", "-json=Dir,Module", mainPackage)
	if err != nil {
		return nil, err
	}
	var packages []linked
	for decoder := json.NewDecoder(bytes.NewReader(listed)); decoder.More(); {
		var p linked
		if err := decoder.Decode(&p); err != nil {
			return nil, err
		}
		packages = append(packages, p)
	}
	// The Root that go list gives is wrong for some of Go's vendored packages.
	goRoot, err := goCommand("env", "GOROOT")
	if err != nil {
		return nil, err
	}
	return licencesOf(packages, strings.TrimSpace(string(goRoot)))
}

func licencesOf(packages []linked, goRoot string) ([]Text, error) {
	texts := map[string]Text{}
	for _, p := range packages {
		name := "go"
		root := goRoot
		if p.Module != nil {
			if p.Module.Main {
				continue
			}
			name = p.Module.Path + "@" + p.Module.Version
			root = p.Module.Dir
		}
		found, err := textsAbove(p.Dir, root)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(found, func(m Text) bool { return licenceFile.MatchString(path.Base(m.Name)) }) {
			return nil, fmt.Errorf("%s has no licence file in %s, so it cannot be passed on", name, root)
		}
		for _, text := range found {
			text.Name = path.Join("licenses", name, text.Name)
			texts[text.Name] = text
		}
	}
	return slices.SortedFunc(maps.Values(texts), func(a, b Text) int { return strings.Compare(a.Name, b.Name) }), nil
}

// textsAbove looks in dir and in each directory up to root, since a part of a
// module may have terms of its own. The names are relative to root.
func textsAbove(dir, root string) (texts []Text, err error) {
	within, err := filepath.Rel(root, dir)
	if !filepath.IsLocal(within) {
		return nil, fmt.Errorf("%s does not lie within %s", dir, root)
	}
	for ; err == nil; within = filepath.Dir(within) {
		var entries []os.DirEntry
		entries, err = os.ReadDir(filepath.Join(root, within))
		for _, entry := range entries {
			name := entry.Name()
			isLegalText := licenceFile.MatchString(name) || noticeFile.MatchString(name)
			if !isLegalText || entry.IsDir() || filepath.Ext(name) == ".go" {
				continue
			}
			content, err := os.ReadFile(filepath.Join(root, within, name))
			if err != nil {
				return nil, err
			}
			texts = append(texts, Text{path.Join(filepath.ToSlash(within), name), content})
		}
		if within == "." {
			break
		}
	}
	return texts, err
}
