package main

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

// Go's server cannot renegotiate, so openssl s_server relays between the command and this test.
func TestAnAuthorityMayAskForTheCertificateLate(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	peer.Run(t, dir, "openssl", strings.Fields("req -x509 -nodes -subj /CN=both -addext subjectAltName=IP:127.0.0.1 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -keyout key.pem -out cert.pem")...)
	server := exec.CommandContext(t.Context(), "openssl", strings.Fields("s_server -accept 127.0.0.1:0 -tls1_2 -cert cert.pem -key key.pem -CAfile cert.pem -state")...)
	server.Dir = dir
	toClient, printed, states := Must(server.StdinPipe()), bufio.NewReader(Must(server.StdoutPipe())), bufio.NewReader(Must(server.StderrPipe()))
	Must(server, server.Start())
	t.Cleanup(func() { _ = server.Wait() }) // the context has killed it
	await := func(from *bufio.Reader, start string) string {
		for {
			if line, err := from.ReadString('\n'); err != nil || strings.HasPrefix(line, start) {
				return line
			}
		}
	}
	address := strings.Fields(await(printed, "ACCEPT"))[1]
	go func() {
		request, err := http.ReadRequest(bufio.NewReader(io.MultiReader(strings.NewReader(await(printed, "POST")), printed)))
		if err != nil {
			return
		}
		query, _ := io.ReadAll(request.Body) // the command fails if anything here does
		_, _ = io.WriteString(toClient, "R\n")
		await(states, "depth=0") // the client's certificate has arrived
		await(states, "SSL_accept:SSLv3/TLS write finished")
		reply := Now().Respond(query)
		_, _ = toClient.Write(fmt.Appendf(nil, "HTTP/1.1 200 OK\r\nContent-Length: %d\r\n\r\n%s", len(reply), reply))
	}()
	exits(t, 0, "create", Write(t, dir, "data", "data"), "--tsa", "https://"+address+"/", "--tsa-attempts", "1",
		"--tsa-ca", filepath.Join(dir, "cert.pem"), "--tsa-cert", filepath.Join(dir, "cert.pem"), "--tsa-key", filepath.Join(dir, "key.pem"))
}
