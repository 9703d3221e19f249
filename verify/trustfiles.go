package verify

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/limits"
)

// TrustFiles names the files that say whom to trust. Each path but the Policy may
// also be a directory of such files. Nothing else is trusted.
type TrustFiles struct {
	// FS, if set, holds the files.
	FS fs.FS
	// Anchors are trusted certificates, in PEM, DER or PKCS #7.
	Anchors []string
	// Lists are EU trusted lists, and ListSigners further certificates that may sign them.
	Lists, ListSigners []string
	// Certificates, CRLs and OCSP are validation data, which is not trusted by itself.
	Certificates, CRLs, OCSP []string
	// Policy is an algorithm policy, in place of the built-in one.
	Policy string
	// Warn, if set, hears of each part of a file, and each file of a directory, that
	// cannot be read and is passed over. One of those may have told of a revocation.
	Warn func(error)
}

// AddTo reads the files into options, from which New makes a Verifier.
func (t TrustFiles) AddTo(options *Options) (err error) {
	system := files.From(t.FS)
	anchors, err := t.certificates(t.Anchors)
	if err != nil {
		return err
	}
	options.Anchors = append(options.Anchors, anchors...)
	signers, err := t.certificates(t.ListSigners)
	if err == nil && len(t.Lists) > 0 {
		options.Lists, err = loadTrustedLists(system, t.Lists, signers)
	}
	if err != nil {
		return err
	}
	for _, given := range []struct {
		paths []string
		kind  ers.Kind
	}{{t.Certificates, ers.KindCertificate}, {t.CRLs, ers.KindCRL}, {t.OCSP, ers.KindOCSP}} {
		items, err := t.scan(given.paths, given.kind)
		if err != nil {
			return err
		}
		options.Validation = append(options.Validation, items...)
	}
	if t.Policy == "" {
		return nil
	}
	content, err := limits.ReadFrom(system, t.Policy, limits.ValidationBytes)
	if err != nil {
		return err
	}
	if options.Policy, err = ParsePolicy(content); err != nil {
		return fmt.Errorf("%s: %w", t.Policy, err)
	}
	return nil
}

func (t TrustFiles) certificates(paths []string) (certificates [][]byte, err error) {
	items, err := t.scan(paths, ers.KindCertificate)
	for _, item := range items {
		if item.Kind == ers.KindCertificate {
			certificates = append(certificates, item.Value)
		}
	}
	return certificates, err
}

// scan returns all validation data of the files that hold some of the kind.
func (t TrustFiles) scan(paths []string, kind ers.Kind) (all []ers.Attribute, err error) {
	for _, path := range paths {
		read := t.scanFile
		if files.From(t.FS).IsDir(path) {
			read = t.scanDirectory
		}
		items, err := read(path, kind)
		if errors.Is(err, ErrTrustedList) {
			return nil, err
		}
		if err != nil {
			return nil, fmt.Errorf("%w; it takes PEM, DER or PKCS #7 files", err)
		}
		all = append(all, items...)
	}
	return all, nil
}

// errOtherKind marks a file that is sound, but holds something else.
var errOtherKind = errors.New("it holds no")

func (t TrustFiles) scanFile(path string, kind ers.Kind) ([]ers.Attribute, error) {
	content, err := limits.ReadFrom(files.From(t.FS), path, limits.ValidationBytes)
	if err != nil {
		return nil, err
	}
	items, unreadable, err := ScanValidation(content)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	switch len(unreadable) {
	case 0:
	case 1:
		t.warn(fmt.Errorf("%s: %w", path, unreadable[0]))
	default:
		t.warn(fmt.Errorf("%s: %w (and %d more)", path, unreadable[0], len(unreadable)-1))
	}
	if !slices.ContainsFunc(items, func(a ers.Attribute) bool { return a.Kind == kind }) {
		return nil, fmt.Errorf("%s: %w %s, but a %s", path, errOtherKind, kind, items[0].Kind)
	}
	return items, nil
}

func (t TrustFiles) scanDirectory(dir string, kind ers.Kind) (all []ers.Attribute, err error) {
	system := files.From(t.FS)
	entries, err := system.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	var failures []error
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		if info, err := system.Stat(path); err == nil && !info.Mode().IsRegular() {
			continue
		}
		items, err := t.scanFile(path, kind)
		all = append(all, items...)
		if err != nil && !errors.Is(err, errOtherKind) {
			failures = append(failures, err)
		}
	}
	for _, failure := range failures {
		if len(all) > 0 {
			t.warn(failure)
		} else if errors.Is(failure, ErrTrustedList) {
			return nil, failure
		}
	}
	if len(all) == 0 {
		return nil, fmt.Errorf("%s: no file in the directory holds one", dir)
	}
	return all, nil
}

func (t TrustFiles) warn(err error) {
	if t.Warn != nil {
		t.Warn(err)
	}
}
