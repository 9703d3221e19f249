package anyers_test

import (
	"encoding/pem"
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/hashalg"
)

const stampedPDF = "%PDF-1.7\n<</Type/DocTimeStamp/SubFilter/ETSI.RFC3161/ByteRange[0 1 2 3]>>"

func TestSoundFilesThatAreNotReadAreNamed(t *testing.T) {
	const parts = "\r\n\r\n--b\r\nContent-Type: application/pkcs7-mime\r\n\r\n\x30\x80\x00\r\n--b\r\n"
	const reply = "Content-Type: Application/Timestamp-Reply\r\n\r\nMIIB\r\n--b--\r\n"
	certificate := string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: fixture.Root().Cert.Raw}))
	request := ber.EncodeSequence(ber.EncodeInt(1), ber.EncodeSequence(hashalg.ByName("sha256").Identifier(), ber.Encode(ber.OctetString, make([]byte, 32))))
	for name, c := range map[string]struct {
		content, phrase string
		kind            error
	}{
		"plain PDF":       {"%PDF-1.7\n(about /DocTimeStamp)", "a PDF document", nil},
		"signed PDF":      {"%PDF-1.7\n<</Type/Sig/ByteRange[0 1 2 3]>>", "with a signature", anyers.ErrPAdES},
		"stamped PDF":     {stampedPDF, "document time-stamp", anyers.ErrPAdES},
		"PDF with PEM":    {stampedPDF + "\n" + certificate, "document time-stamp", anyers.ErrPAdES},
		"across chunks":   {"%PDF-" + strings.Repeat(" ", 64<<10-10) + "/DocTimeStamp/ByteRange", "document time-stamp", anyers.ErrPAdES},
		"m7m":             {"Mime-Version: 1.0\r\nContent-Type: multipart/mixed; boundary=b" + parts + reply, ".m7m", anyers.ErrM7M},
		"m7m, type first": {"Content-Type: multipart/mixed;\r\n boundary=b" + parts + reply, ".m7m", anyers.ErrM7M},
		"mail":            {"MIME-Version: 1.0\r\nContent-Type: multipart/mixed; boundary=b" + parts, "like a MIME message", nil},
		"S/MIME":          {"MIME-Version: 1.0\nContent-Type: application/x-pkcs7-mime; name=a\n\nMIIB\n", "cmsout", nil},
		"request":         {string(request), ".tsq", anyers.ErrNoToken},
		"refusal":         {string(token.Rejected(0, "no credit")), "no credit", anyers.ErrNoToken},
	} {
		_, err := anyers.Parse([]byte(c.content))
		if err == nil || !strings.Contains(err.Error(), c.phrase) || errors.Unwrap(err) != c.kind || errors.Is(err, damage.ErrMalformed) {
			t.Errorf("%s: %v", name, err)
		}
		if anyers.LooksLikeRecord([]byte(c.content)) {
			t.Errorf("%s looks like a record", name)
		}
	}
}

func TestTimeStampIsFoundAtTheEndOfALargePDF(t *testing.T) {
	path := fixture.Write(t, t.TempDir(), "large.pdf", "%PDF-1.7\n")
	f := fixture.Must(os.OpenFile(path, os.O_WRONLY, 0))
	fixture.Must(f.WriteAt([]byte(stampedPDF), limits.RecordBytes))
	fixture.Must(f, f.Close())
	if _, err := anyers.ReadFile(path); !errors.Is(err, anyers.ErrPAdES) {
		t.Error(err)
	}
}
