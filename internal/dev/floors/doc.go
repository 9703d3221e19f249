// Package floors tests that the code lies as docs/contributing/architecture.md says.
package floors
