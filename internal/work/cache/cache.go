// Package cache remembers what was parsed from a byte string, within a budget.
package cache

import (
	"bytes"
	"sync"
)

// Cache maps bytes to the result of parsing them. It is keyed by the bytes
// themselves, so one input can never be answered with another's result.
type Cache[V comparable] struct {
	Budget int // for the sum of the keys' lengths
	Parse  func([]byte) (V, error)

	mu      sync.RWMutex
	entries map[string]V
	used    int
}

// Get returns Parse(key). Failures are not remembered.
func (c *Cache[V]) Get(key []byte) (V, error) {
	if len(key) > c.Budget/4 {
		return c.Parse(key)
	}
	c.mu.RLock()
	value, ok := c.entries[string(key)]
	c.mu.RUnlock()
	if ok {
		return value, nil
	}
	// The copy keeps an entry from pinning the whole record that key is part of.
	value, err := c.Parse(bytes.Clone(key))
	if err != nil {
		return value, err
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.used += len(key)
	if c.entries == nil || c.used > c.Budget {
		c.entries = map[string]V{}
		c.used = len(key)
	}
	c.entries[string(key)] = value
	return value, nil
}
