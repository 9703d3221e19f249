// Package windows tests the command's build for Windows, under Wine. The tests
// run only with ERSKIT_WINDOWS set, since they take minutes.
package windows
