//go:build !linux

package store

import "go.etcd.io/bbolt"

// shedPages leaves it to the system to reclaim the index's pages.
func shedPages(*bbolt.Tx) {}
