package main

import (
	"runtime/debug"
	"testing"
)

func TestVersionNamesTheCommit(t *testing.T) {
	built := func(modified string) *debug.BuildInfo {
		return &debug.BuildInfo{
			Main:     debug.Module{Version: "v0.1.0"},
			Settings: []debug.BuildSetting{{Key: "vcs.revision", Value: "abc123"}, {Key: "vcs.modified", Value: modified}},
		}
	}
	for want, got := range map[string]string{
		"(devel)":                              versionOf("", nil),
		"v1.0.0":                               versionOf("v1.0.0", &debug.BuildInfo{}),
		"v1.0.0 (commit abc123)":               versionOf("v1.0.0", built("false")),
		"v0.1.0 (commit abc123, with changes)": versionOf("", built("true")),
	} {
		if got != want {
			t.Errorf("want %q, got %q", want, got)
		}
	}
}
