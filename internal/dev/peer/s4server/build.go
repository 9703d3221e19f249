package s4server

import (
	"embed"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/erskit/erskit/internal/dev/peer"
)

//go:embed testdata
var sources embed.FS

// An api is one version of the interface. Its files lie in peer.TRESOR.
type api struct {
	wsdl, schema             string
	namespace, xaipNamespace string
}

var apis = map[string]api{
	"1.3": {
		wsdl:          "tr-esor-1.3/tr-esor-S-4-v1.3.wsdl",
		schema:        "tr-esor-1.3/tr-esor-interfaces-v1.3.xsd",
		namespace:     "http://www.bsi.bund.de/tr-esor/api/1.3",
		xaipNamespace: "http://www.bsi.bund.de/tr-esor/xaip",
	},
	"1.2": {
		wsdl:          "tr-esor-1.2/tr-esor-S-4-v1.2+xmlmime.wsdl",
		schema:        "tr-esor-1.2/tr-esor-interfaces-v1.2+xmlmime.xsd",
		namespace:     "http://www.bsi.bund.de/tr-esor/api/1.2",
		xaipNamespace: "http://www.bsi.bund.de/tr-esor/xaip/1.2",
	},
}

func apiOf(t testing.TB, version string) api {
	t.Helper()
	found, known := apis[version]
	if !known {
		t.Fatalf("the API version is %q, and must be 1.3 or 1.2", version)
	}
	return found
}

// A program is a built server. It is kept in memory, as the directory of the
// test that built it is removed when that test ends.
type program struct {
	executable []byte
	envelope   []declaration // what every envelope declares
}

var (
	building sync.Mutex
	programs = map[api]*program{}
)

var namespaceTableRow = regexp.MustCompile(`\{ "([^"]+)", "([^"]+)"`)

// build generates and compiles the server, once in a process.
func build(t testing.TB, version api) *program {
	t.Helper()
	wsdl, err := filepath.Abs(filepath.Join(peer.TRESOR(t), version.wsdl))
	check(t, err)
	peer.Need(t, "wsdl2h", "soapcpp2", "gcc", "pkg-config")
	building.Lock()
	defer building.Unlock()
	if programs[version] != nil {
		return programs[version]
	}

	dir := t.TempDir()
	files, err := fs.Sub(sources, "testdata")
	check(t, err)
	check(t, os.CopyFS(dir, files))
	typemap := filepath.Join(dir, "typemap.dat")
	prefixes := fmt.Appendf(nil, "tr = %q\nxaip = %q\n", version.namespace, version.xaipNamespace)
	check(t, os.WriteFile(typemap, append(prefixes, readFile(t, typemap)...), 0o600))

	// Every schema that the WSDL imports is named by a relative path, so nothing is fetched.
	peer.Run(t, dir, "wsdl2h", "-c", "-O4", "-n", "gen", "-t", typemap, "-o", "s4.h", wsdl)
	// -1 is SOAP 1.1, -S the server's side, -A demands the SOAPAction, and -s is strict validation.
	peer.Run(t, dir, "soapcpp2", "-c", "-1", "-S", "-A", "-s", "-L", "-w", "-x", "s4.h")
	arguments := []string{
		"-O0", "-pthread", fmt.Sprintf("-DAPI=%q", version.namespace), "-o", "server",
		"main.c", "operations.c", "refused.c", "store.c", "soapC.c", "soapServer.c",
	}
	// The layout of gSOAP's context depends on the flags that its library was built with.
	library := peer.Run(t, dir, "pkg-config", "--cflags", "--libs", "gsoap")
	peer.Run(t, dir, "gcc", append(arguments, strings.Fields(string(library))...)...)

	built := &program{executable: readFile(t, filepath.Join(dir, "server"))}
	table := readFile(t, filepath.Join(dir, "S4.nsmap"))
	for _, row := range namespaceTableRow.FindAllStringSubmatch(string(table), -1) {
		built.envelope = append(built.envelope, declaration{prefix: row[1], uri: row[2]})
	}
	programs[version] = built
	return built
}

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	check(t, err)
	return content
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
