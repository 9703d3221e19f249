package main

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"strings"
	"testing"

	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/listtest"
	"github.com/erskit/erskit/internal/testtsa"
)

func TestListsCommands(t *testing.T) {
	site, dir := t.TempDir(), t.TempDir()
	server := httptest.NewServer(http.FileServer(http.Dir(site)))
	defer server.Close()
	root := listtest.IssueWeb(t, nil, listtest.WebCA("Web Root"))
	secure := listtest.ServeTLS(t, http.FileServer(http.Dir(site)), listtest.IssueWeb(t, root, listtest.WebServer()))
	fixture.Write(t, dir, "web.der", root.Cert.Raw)
	commission, german := listtest.Signer("EU"), listtest.Signer("DE")
	fixture.Write(t, dir, "signer.der", commission.Cert.Raw)
	fixture.Write(t, site, "eu.xml", listtest.List{Territory: "EU", OfLists: true, Pointers: []listtest.Pointer{
		{Territory: "DE", Location: secure + "/de.xml", Signers: []*testtsa.Identity{german}},
	}}.Sign(commission))
	publish := func(sequence int) {
		fixture.Write(t, site, "de.xml", listtest.List{Territory: "DE", Sequence: sequence, NextUpdate: fixture.Year(2021),
			Services: []listtest.Service{listtest.Granted("Stamps\u202e", fixture.Signer().Cert.Raw)}}.Sign(german))
	}
	expect := func(code int, args string, wanted ...string) (stdout string) {
		t.Helper()
		var out, notes strings.Builder
		process := exec.Command("erskit", strings.Fields(args)...)
		process.Dir, process.Stdout, process.Stderr = dir, &out, &notes
		_ = process.Run() // the code is checked
		for _, text := range wanted {
			if all := out.String() + notes.String(); !strings.Contains(all, text) || process.ProcessState.ExitCode() != code {
				t.Errorf("erskit %s exits %d; want %d and %q in:\n%s", args, process.ProcessState.ExitCode(), code, text, all)
			}
		}
		return out.String()
	}
	update := "lists update eu --url " + server.URL + "/eu.xml"
	publish(7)
	expect(4, update, "is not trusted", "--list-signer", "1 list: 1 failed")
	expect(2, "lists show eu", "erskit lists update DIR")
	expect(2, "lists update eu --url eu.xml", "not an http or https URL")
	update += " --list-signer signer.der"
	expect(4, update, "erskit: Germany (DE) https://", "no trusted root", "--tls-ca", "not brought up to date: Germany (DE)\n")
	expect(2, update+" --tls-ca absent.pem", "absent.pem")
	update += " --tls-ca web.der"
	expect(0, update, "new: list DE no. 7 of 2020-01-01", "due for an update on 2021-01-01", "2 lists: 1 new, 1 unchanged")
	publish(6)
	expect(4, update, "refusing to go back", "kept: list DE no. 7")
	expect(4, update+" --json", `"outcome":"kept"`, `"sequence":7`, `"error":"refusing`)

	expect(0, "lists show eu", "2 lists: 2 unknown-signer", "it gives no anchors")
	expect(0, "lists show eu --json", `"trusted":false,"qualified":false`)
	expect(0, "lists show eu --list-signer signer.der",
		"authentic: list DE no. 7 of 2020-01-01, stale since 2021-01-01", `TSA/QTST granted since 2000-01-01: Stamps\u202e (Example Provider)`)
	line, _, _ := strings.Cut(expect(0, "lists show eu --list-signer signer.der --at 2020-06-01 --json", "2 authentic"), "\n")
	var shown shownList
	if err := json.Unmarshal([]byte(line), &shown); err != nil || shown.Territory != "DE" || shown.Stale || !shown.Services[0].Qualified {
		t.Error(line, err)
	}
	expect(2, "lists show signer.der", "signer.der: it is not a trusted list")
}
