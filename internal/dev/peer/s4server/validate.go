package s4server

import (
	"bytes"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/erskit/erskit/internal/dev/peer"
)

// envelopeSchema is as much of SOAP 1.1 as is needed to reach the one element in the body.
const envelopeSchema = `<schema xmlns="http://www.w3.org/2001/XMLSchema" elementFormDefault="qualified"
    targetNamespace="http://schemas.xmlsoap.org/soap/envelope/">
  <import namespace="%[1]s" schemaLocation="%[2]s"/>
  <element name="Envelope"><complexType><sequence>
    <element name="Header" minOccurs="0"/>
    <element name="Body"><complexType><sequence><any namespace="%[1]s"/></sequence></complexType></element>
  </sequence></complexType></element>
</schema>`

// Validate returns xmllint's complaints if a plain SOAP message breaks BSI's schema of that API version.
func Validate(t testing.TB, apiVersion string, messages ...[]byte) error {
	t.Helper()
	version := apiOf(t, apiVersion)
	schema, err := filepath.Abs(filepath.Join(peer.TRESOR(t), version.schema))
	check(t, err)
	peer.Need(t, "xmllint")
	if len(messages) == 0 {
		t.Fatal("there is no message to validate")
	}
	dir := t.TempDir()
	location := url.URL{Path: schema}
	envelope := fmt.Appendf(nil, envelopeSchema, version.namespace, location.EscapedPath())
	check(t, os.WriteFile(filepath.Join(dir, "envelope.xsd"), envelope, 0o600))
	command := exec.Command("xmllint", "--nonet", "--noout", "--quiet", "--schema", "envelope.xsd")
	command.Dir = dir
	for i, message := range messages {
		name := fmt.Sprintf("message-%d.xml", i)
		check(t, os.WriteFile(filepath.Join(dir, name), message, 0o600))
		command.Args = append(command.Args, name)
	}
	complaints, err := command.CombinedOutput()
	if err != nil {
		return fmt.Errorf("xmllint: %w\n%s", err, bytes.TrimSpace(complaints))
	}
	return nil
}
