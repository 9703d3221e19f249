package main

import (
	"cmp"
	"runtime/debug"
)

// versionOf names a build: by the version of its release if it has one, else by
// what the go command recorded, and by its commit if that is known. info may be nil.
func versionOf(release string, info *debug.BuildInfo) string {
	info = cmp.Or(info, &debug.BuildInfo{})
	var commit, changes string
	for _, setting := range info.Settings {
		switch {
		case setting.Key == "vcs.revision":
			commit = setting.Value
		case setting.Key == "vcs.modified" && setting.Value == "true":
			changes = ", with changes"
		}
	}
	name := cmp.Or(release, info.Main.Version, "(devel)")
	if commit == "" {
		return name
	}
	return name + " (commit " + commit + changes + ")"
}
