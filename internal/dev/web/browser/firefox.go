package browser

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

// Firefox is a Driver that speaks Marionette, Firefox's own protocol: JSON arrays
// over TCP, each after its length and a colon.
type Firefox struct {
	connection net.Conn
	replies    *bufio.Reader
	t          testing.TB
}

// preferences make Firefox pick a free port, resolve no name, and call nobody of its own accord.
const preferences = `
user_pref("marionette.port", 0);
user_pref("network.dns.disabled", true);
user_pref("network.trr.mode", 5);
user_pref("network.captive-portal-service.enabled", false);
user_pref("network.connectivity-service.enabled", false);
user_pref("datareporting.policy.dataSubmissionEnabled", false);
`

// StartFirefox starts a browser that ends with the test.
func StartFirefox(t testing.TB) Firefox {
	peer.Need(t, "firefox-esr")
	profile := t.TempDir()
	fixture.Write(t, profile, "user.js", preferences)
	process := exec.Command("firefox-esr", "--headless", "--marionette", "--no-remote", "--profile", profile)
	process.Env = append(os.Environ(), "HOME="+profile)
	if err := process.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		overdue := time.AfterFunc(30*time.Second, func() { _ = process.Process.Kill() }) // it may have ended just now
		defer overdue.Stop()
		_ = process.Wait() // how it ends says nothing of the page
	})
	connection := fixture.Must(net.Dial("tcp", "127.0.0.1:"+portOf(t, profile)))
	f := Firefox{connection, bufio.NewReader(connection), t}
	f.receive() // the greeting
	f.call("WebDriver:NewSession", parameters{})
	t.Cleanup(func() {
		f.call("Marionette:Quit", parameters{})
		_ = connection.Close() // Firefox may have closed it first
	})
	return f
}

func portOf(t testing.TB, profile string) string {
	for range 1200 {
		port, _ := os.ReadFile(filepath.Join(profile, "MarionetteActivePort")) // it is not there at first
		if len(port) > 0 {
			return strings.TrimSpace(string(port))
		}
		time.Sleep(100 * time.Millisecond)
	}
	t.Fatal("Firefox did not start")
	return ""
}

// parameters are those of all commands that are used here.
type parameters struct {
	URL     string `json:"url,omitempty"`
	Using   string `json:"using,omitempty"`
	Value   string `json:"value,omitempty"`
	Element string `json:"id,omitempty"`
	Text    string `json:"text,omitempty"`
	Script  string `json:"script,omitempty"`
}

func (f Firefox) receive() []byte {
	var length int
	fixture.Must(fmt.Fscanf(f.replies, "%d:", &length))
	packet := make([]byte, length)
	fixture.Must(io.ReadFull(f.replies, packet))
	return packet
}

// call sends [0, id, command, parameters], and gets [1, id, error, result].
func (f Firefox) call(command string, p parameters) json.RawMessage {
	f.t.Helper()
	packet := fmt.Sprintf("[0,1,%q,%s]", command, fixture.Must(json.Marshal(p)))
	fixture.Must(fmt.Fprintf(f.connection, "%d:%s", len(packet), packet))
	var reply [4]json.RawMessage
	fixture.Must(packet, json.Unmarshal(f.receive(), &reply))
	if string(reply[2]) != "null" {
		f.t.Fatalf("%s: %s", packet, reply[2])
	}
	return reply[3]
}

func (f Firefox) find(id string) string {
	var found struct {
		Value struct {
			Element string `json:"element-6066-11e4-a52e-4f735466cecf"` // WebDriver's key for an element
		}
	}
	fixture.Must(id, json.Unmarshal(f.call("WebDriver:FindElement", parameters{Using: "css selector", Value: "#" + id}), &found))
	return found.Value.Element
}

func (f Firefox) Navigate(address string) { f.call("WebDriver:Navigate", parameters{URL: address}) }

func (f Firefox) Choose(id string, paths ...string) {
	f.call("WebDriver:ElementSendKeys", parameters{Element: f.find(id), Text: strings.Join(paths, "\n")})
}

func (f Firefox) Click(id string) { f.call("WebDriver:ElementClick", parameters{Element: f.find(id)}) }

func (f Firefox) Evaluate(expression string) string {
	var result struct{ Value string }
	fixture.Must(expression, json.Unmarshal(f.call("WebDriver:ExecuteScript", parameters{Script: "return " + expression}), &result))
	return result.Value
}
