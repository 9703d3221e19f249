package lists

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/xmldsig"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

const (
	namespace       = "http://uri.etsi.org/02231/v2#"
	additionalTypes = "http://uri.etsi.org/02231/v2/additionaltypes#"
	rootName        = "TrustServiceStatusList"
	typePrefix      = "http://uri.etsi.org/TrstSvc/Svctype/"
	statusPrefix    = "http://uri.etsi.org/TrstSvc/TrustedList/Svcstatus/"

	// Versions 4 to 6 agree in all that is read here.
	oldestVersion, newestVersion = 4, 6
)

// IsList reports whether content begins as a trusted list does, sound or not.
func IsList(content []byte) bool {
	for r := xmlread.NewReader(bytes.NewReader(content), true); ; {
		token, err := r.Next()
		if err != nil || token.Kind == xmlread.StartElement {
			return err == nil && token.Name.Local == rootName
		}
	}
}

// parse checks the signature and reads what it covers. Whether the signer is
// trusted is left open.
func parse(file File) *List {
	failed := func(standing Standing, err error) *List {
		return &List{File: file.Name, Standing: standing, Problem: err}
	}
	if !IsList(file.Content) {
		return failed(Unreadable, ErrNotList)
	}
	doc, err := xmlread.Parse(file.Content)
	if err != nil {
		return failed(Unreadable, err)
	}
	if !xmldsig.Is(doc.Root, namespace, rootName) {
		return failed(Unreadable, fmt.Errorf("its namespace is not %s", namespace))
	}
	l := &List{File: file.Name, Digest: sha256.Sum256(file.Content), Standing: UnknownSigner}
	if l.Signer, l.signedAt, err = checkSignature(doc.Root); err != nil {
		return failed(BadSignature, err)
	}
	if err := l.readScheme(child(doc.Root, "SchemeInformation")); err != nil {
		return failed(Unreadable, err)
	}
	// Signers expire while their lists stay in use.
	if l.signedAt = cmp.Or(l.signedAt, l.Issued); !l.Signer.ValidAt(l.signedAt) {
		return failed(BadSignature, fmt.Errorf("it was signed on %s, when the certificate of its signer %s was not valid", l.signedAt.Format(time.DateOnly), l.Signer))
	}
	if !l.OfLists {
		l.readProviders(children(doc.Root, "TrustServiceProviderList", "TrustServiceProvider"))
	}
	return l
}

// Fields are reached only by their path from the root, and so never in the
// signature, which is the one part that is not signed.
func children(e *etree.Element, path ...string) []*etree.Element {
	return xmldsig.Children(e, namespace, path...)
}

func child(e *etree.Element, path ...string) *etree.Element {
	return xmldsig.Child(e, namespace, path...)
}

func text(e *etree.Element, path ...string) string { return xmldsig.Text(child(e, path...)) }

// name returns the English one of a name's languages, or else the first.
func name(e *etree.Element, path ...string) string {
	names := children(child(e, path...), "Name")
	if len(names) == 0 {
		return ""
	}
	english := slices.IndexFunc(names, func(n *etree.Element) bool { return strings.EqualFold(n.SelectAttrValue("xml:lang", ""), "en") })
	return strings.Join(strings.Fields(xmldsig.Text(names[max(english, 0)])), " ")
}

// dateTime takes a time without a zone as UTC, which is all that lists may use.
func dateTime(field, value string) (time.Time, error) {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05"} {
		if t, err := time.Parse(layout, value); err == nil && !t.IsZero() {
			return t.UTC(), nil
		}
	}
	return time.Time{}, fmt.Errorf("its %s %.40q is not a time", field, value)
}

func (l *List) readScheme(scheme *etree.Element) (err error) {
	version := text(scheme, "TSLVersionIdentifier")
	if l.Version, _ = strconv.Atoi(version); l.Version < oldestVersion || l.Version > newestVersion {
		return fmt.Errorf("its version is %.20q, and only %d to %d are read", version, oldestVersion, newestVersion)
	}
	if l.Sequence, err = strconv.Atoi(text(scheme, "TSLSequenceNumber")); err != nil || l.Sequence < 0 {
		return errors.New("it has no sequence number")
	}
	if l.Territory = text(scheme, "SchemeTerritory"); l.Territory == "" {
		return errors.New("it names no territory")
	}
	if l.Issued, err = dateTime("ListIssueDateTime", text(scheme, "ListIssueDateTime")); err != nil {
		return err
	}
	if len(children(scheme, "NextUpdate", "dateTime")) > 0 {
		if l.NextUpdate, err = dateTime("NextUpdate", text(scheme, "NextUpdate", "dateTime")); err != nil {
			return err
		}
	}
	l.Operator = name(scheme, "SchemeOperatorName")
	if l.OfLists = strings.HasSuffix(strings.ToLower(text(scheme, "TSLType")), "listofthelists"); !l.OfLists {
		return nil // the pointers of a national list vouch for nobody
	}
	for _, uri := range children(scheme, "SchemeInformationURI", "URI") {
		l.information = append(l.information, xmldsig.Text(uri))
	}
	return l.readPointers(children(scheme, "PointersToOtherTSL", "OtherTSLPointer"))
}

func (l *List) readPointers(elements []*etree.Element) error {
	if len(elements) > limits.ListPointers {
		return limits.Exceeded("pointers in a list of lists", limits.ListPointers)
	}
	for _, e := range elements {
		p := pointer{location: text(e, "TSLLocation"), territory: text(e, "AdditionalInformation", "OtherInformation", "SchemeTerritory")}
		isXML := !strings.HasSuffix(strings.ToLower(p.location), ".pdf")
		for _, other := range children(e, "AdditionalInformation", "OtherInformation") {
			if mime := xmldsig.Child(other, additionalTypes, "MimeType"); mime != nil {
				isXML = strings.HasSuffix(xmldsig.Text(mime), "xml")
			}
		}
		for _, c := range children(e, "ServiceDigitalIdentities", "ServiceDigitalIdentity", "DigitalId", "X509Certificate") {
			if der, err := xmldsig.Binary(c); err == nil { // a damaged one matches no signer
				p.signers = append(p.signers, der)
			}
		}
		if isXML {
			l.pointers = append(l.pointers, p)
		}
	}
	return nil
}
