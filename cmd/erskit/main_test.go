package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts this test binary on PATH as erskit.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"erskit": func() { os.Exit(run(os.Args)) }})
}

// TestScripts runs each script in a directory that holds the examples.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			for _, name := range []string{"HOME", "XDG_CONFIG_HOME", "AppData"} {
				env.Setenv(name, filepath.Join(env.WorkDir, ".config"))
			}
			return os.CopyFS(env.WorkDir, os.DirFS("../../testdata"))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// "kept DIR FILE" demands the bytes of FILE among what was superseded in DIR.
			"kept": func(ts *testscript.TestScript, _ bool, args []string) {
				digest := sha256.Sum256([]byte(ts.ReadFile(args[1])))
				if ts.ReadFile(fmt.Sprintf("%s/.erskit/superseded/%x/%s", args[0], digest[:8], args[1])) != ts.ReadFile(args[1]) {
					ts.Fatalf("another file was kept")
				}
			},
			// "exits CODE ARGS..." runs erskit and demands that exit code.
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				code := 0
				if failure, ok := errors.AsType[*exec.ExitError](ts.Exec("erskit", args[1:]...)); ok {
					code = failure.ExitCode()
				}
				if strconv.Itoa(code) != args[0] {
					ts.Fatalf("exit code %d", code)
				}
			},
		},
	})
}
