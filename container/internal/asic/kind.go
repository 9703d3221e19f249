package asic

import (
	"bytes"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/erskit/erskit/container/internal/model"
	"github.com/erskit/erskit/container/internal/zipfile"
)

const (
	simple, extended = "ASiC-S", "ASiC-E"

	metaInf        = "META-INF/"
	mimetype       = "mimetype"
	stampExtension = ".tst"
	typePrefix     = "application/vnd.etsi.asic-"
	extendedType   = typePrefix + "e+zip"
)

func inMetaInf(name, part string, extensions ...string) bool {
	base, ok := strings.CutPrefix(name, metaInf)
	return ok && strings.Contains(base, part) && slices.Contains(extensions, path.Ext(base))
}

func isRecord(name string) bool { return inMetaInf(name, "evidencerecord", ".ers", ".xml") }

func isStamp(name string) bool { return inMetaInf(name, "timestamp", stampExtension) }

func isXAdES(name string) bool { return inMetaInf(name, "signature", ".xml") && !isRecord(name) }

func isCAdES(name string) bool { return inMetaInf(name, "signature", ".p7s") }

func isManifest(name string) bool { return inMetaInf(name, "Manifest", ".xml") && !isRecord(name) }

func isRecordManifest(name string) bool { return inMetaInf(name, "ASiCEvidenceRecordManifest", ".xml") }

func isData(e *zipfile.Entry) bool {
	return !e.IsDir() && e.Name != mimetype && !strings.HasPrefix(e.Name, metaInf)
}

// bareType matches a media type with nothing after it but the end of its line.
var bareType = regexp.MustCompile(`^application/[a-z.+-]{1,60}\r?\n?$`)

func kindOfType(mediaType string) string {
	switch mediaType = strings.TrimSpace(mediaType); {
	case mediaType == typePrefix+"s+zip":
		return simple
	case mediaType == extendedType, strings.HasPrefix(mediaType, "application/vnd.oasis.opendocument."):
		return extended
	}
	return ""
}

func kindOfComment(comment string) string {
	_, mediaType, _ := strings.Cut(comment, mimetype+"=")
	return kindOfType(mediaType)
}

func kindOfName(name string) string {
	switch strings.ToLower(path.Ext(name)) {
	case ".asics", ".scs":
		return simple
	case ".asice", ".sce", ".bdoc":
		return extended
	}
	return ""
}

// Is reports whether a ZIP file is meant as an ASiC container, sound or not.
func Is(source model.Source) bool {
	if kindOfName(source.Name) != "" {
		return true
	}
	isEvidence := func(e *zipfile.Entry) bool {
		return isRecord(e.Name) || isStamp(e.Name) || isXAdES(e.Name) || isCAdES(e.Name)
	}
	archive, err := zipfile.List(source.Bytes)
	if err == nil && kindOfComment(archive.Comment) != "" {
		return true
	}
	if err == nil && slices.ContainsFunc(archive.Entries, isEvidence) {
		return true
	}
	var head [128]byte
	n, _ := source.Bytes.ReadAt(head[:], 0) // a short file has a short head
	return bytes.Contains(head[:n], []byte(mimetype+typePrefix))
}

// IsDamaged reports whether a file that does not start as a ZIP file is meant as
// an ASiC container. Other programs use the short extensions too, so those count
// only with what is left of a ZIP file.
func IsDamaged(source model.Source) bool {
	if kindOfName(source.Name) == "" {
		return false
	}
	if strings.HasPrefix(strings.ToLower(path.Ext(source.Name)), ".asic") {
		return true
	}
	_, err := zipfile.List(source.Bytes)
	return err == nil
}

// kind follows EU DSS, since the same content can hold as one kind and fail as the other.
func (p *opened) kind() (string, error) {
	if e := p.entries[mimetype]; e != nil && e.Size < 256 {
		mediaType, err := p.bytesOf(e)
		if kind := kindOfType(string(mediaType)); err != nil || kind != "" {
			p.typeOnly = bareType.Match(mediaType)
			return kind, err
		}
	}
	switch {
	case kindOfComment(p.archive.Comment) != "":
		return kindOfComment(p.archive.Comment), nil
	case len(p.data) > 1:
		return extended, nil
	case kindOfName(p.source.Name) != "":
		return kindOfName(p.source.Name), nil
	case p.has(isManifest):
		p.kindByManifest = true
		return extended, nil
	}
	return simple, nil
}

func (p *opened) has(match func(name string) bool) bool {
	return slices.ContainsFunc(p.archive.Entries, func(e *zipfile.Entry) bool { return match(e.Name) })
}
