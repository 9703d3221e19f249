package desk

import (
	"io"
	"sync"
)

// A browser takes about as long for a small read as for a large one. A window
// therefore grows while a file is read in order, and shrinks again after a jump.
const (
	smallestWindow = 64 << 10
	largestWindow  = 4 << 20
)

// windowed is an io.ReaderAt that holds one stretch of its source.
type windowed struct {
	source io.ReaderAt
	size   int64

	mu     sync.Mutex
	start  int64
	window []byte
}

func (w *windowed) ReadAt(p []byte, offset int64) (n int, err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for n < len(p) {
		at := offset + int64(n)
		if at >= w.size {
			return n, io.EOF
		}
		if at < w.start || at >= w.end() {
			if err := w.moveTo(at); err != nil {
				return n, err
			}
		}
		n += copy(p[n:], w.window[at-w.start:])
	}
	return n, nil
}

func (w *windowed) end() int64 { return w.start + int64(len(w.window)) }

func (w *windowed) moveTo(at int64) error {
	length := int64(smallestWindow)
	if at == w.end() {
		length = max(length, min(2*int64(len(w.window)), largestWindow))
	}
	length = min(length, w.size-at)
	if int64(cap(w.window)) < length {
		w.window = make([]byte, length)
	}
	w.start = at
	w.window = w.window[:length]
	n, err := w.source.ReadAt(w.window, at)
	if n == len(w.window) {
		return nil
	}
	w.window = nil
	return err
}
