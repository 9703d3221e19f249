// Package webpage is what erskit's reports for auditors share: their style, the
// section that says how a report came about, and the handling of untrusted text.
package webpage

import (
	"cmp"
	"crypto/sha256"
	"crypto/x509"
	_ "embed"
	"encoding/hex"
	"fmt"
	"html/template"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/erskit/erskit/internal/table/utc"
)

//go:embed shared.html
var shared string

// Template returns a page's template, which may use "head" with a title and
// "about" with an About. It is parsed on first use, to keep that out of every
// command's start.
func Template(source string) func() *template.Template {
	return sync.OnceValue(func() *template.Template {
		return template.Must(template.New("page").Funcs(template.FuncMap{
			"plain": Plain, "moment": utc.Format, "number": Number,
			"percent": func(share float64) string { return fmt.Sprintf("%.3f%%", share) },
		}).Parse(source + shared))
	})
}

// About is how a report came about.
type About struct {
	Version string
	Written time.Time
	// Commands are the command lines of the runs that the report is of.
	Commands []string
	Anchors  []Anchor
	// MoreCommands and MoreAnchors count those that are not shown.
	MoreCommands, MoreAnchors int
	// NoAnchors says why there are none.
	NoAnchors string
	// CSV is the SHA-256 of the table that goes with the page, if one does.
	CSV string
}

// Anchor is a trusted certificate. Its JSON form is stable.
type Anchor struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
}

// AnchorsOf describes certificates in DER.
func AnchorsOf(certificates [][]byte) (anchors []Anchor) {
	for _, der := range certificates {
		anchor := Anchor{SHA256: SHA256(der)}
		if c, err := x509.ParseCertificate(der); err == nil { // the fingerprint is enough
			anchor.Name = cmp.Or(c.Subject.CommonName, c.Subject.String())
		}
		anchors = append(anchors, anchor)
	}
	return anchors
}

// SHA256 returns a digest as sha256sum prints it.
func SHA256(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:])
}

// Number groups the digits of a count.
func Number(n int) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", Number(n/1000), n%1000)
}

// Plain replaces the characters with which a name could disguise itself.
func Plain(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// Clip returns Plain text that takes about size bytes at most in a page. It cuts
// out the middle, since a path ends with the name.
func Clip(text string, size int) string {
	runes := []rune(Plain(text))
	first := 0
	last := len(runes)
	for ; first < last && size > 0; first++ {
		size -= escapedSize(runes[first])
		if first+1 < last {
			last--
			size -= escapedSize(runes[last])
		}
	}
	if first >= last {
		return string(runes)
	}
	return string(runes[:first]) + "…" + string(runes[last:])
}

func escapedSize(r rune) int {
	if strings.ContainsRune(`<>&'"+`, r) {
		return len("&amp;")
	}
	return len(string(r))
}
