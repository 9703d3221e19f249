package desk

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/armor"
	"github.com/erskit/erskit/verify"
)

// readSmall returns a file that is small enough to be trust or validation data.
func readSmall(file File) ([]byte, error) {
	alone := folder{}
	return limits.ReadFrom(files.From(alone), alone.add(file), limits.ValidationBytes)
}

// holdsOnly reports whether a file is the certificates and nothing else. Those in a
// signature, a time-stamp or a letter are the sender's choice, and not the user's.
func holdsOnly(content []byte, certificates [][]byte) bool {
	bare := bytes.Join(certificates, nil)
	if bytes.Equal(content, bare) {
		return true
	}
	text := bytes.Trim(content, "\ufeff \t\r\n")
	hasTextAround := !bytes.HasPrefix(text, []byte("-----BEGIN")) || !bytes.HasSuffix(text, []byte("-----"))
	blocks, err := armor.Blocks(content)
	return err == nil && !hasTextAround && bytes.Equal(bytes.Join(blocks, nil), bare)
}

// verifierOf returns what judges by the user's files, and what of those it passed
// over. If none says whom to trust, it judges integrity alone.
func verifierOf(given []File) (_ *verify.Verifier, passedOver []string, err error) {
	all := folder{}
	trust := verify.TrustFiles{FS: all}
	trust.Warn = func(err error) { passedOver = append(passedOver, err.Error()) }
	trusted := withRole(given, Trust)
	for _, file := range trusted {
		if isTrustedList(file) {
			trust.Lists = append(trust.Lists, all.add(file))
		} else {
			trust.Anchors = append(trust.Anchors, all.add(file))
		}
	}
	for _, file := range withRole(given, Validation) {
		kind, err := validationKind(file)
		switch {
		case err != nil:
			return nil, nil, err
		case kind == ers.KindCRL:
			trust.CRLs = append(trust.CRLs, all.add(file))
		case kind == ers.KindOCSP:
			trust.OCSP = append(trust.OCSP, all.add(file))
		default:
			trust.Certificates = append(trust.Certificates, all.add(file))
		}
	}
	options := verify.Options{IntegrityOnly: len(trusted) == 0}
	if err := trust.AddTo(&options); err != nil {
		return nil, nil, err
	}
	verifier, err := verify.New(options)
	return verifier, passedOver, err
}

func isTrustedList(file File) bool {
	_, err := validationKind(file)
	return errors.Is(err, verify.ErrTrustedList)
}

// validationKind returns the kind of the first item. The library takes the others with it.
func validationKind(file File) (ers.Kind, error) {
	content, err := readSmall(file)
	if err != nil {
		return "", err
	}
	items, err := verify.ReadValidation(content)
	if err != nil {
		return "", fmt.Errorf("%s: %w", file.Name, err)
	}
	return items[0].Kind, nil
}
