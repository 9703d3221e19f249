// Package plainfile opens files cheaply.
package plainfile
