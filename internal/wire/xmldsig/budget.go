package xmldsig

import (
	"io"

	"github.com/erskit/erskit/internal/table/limits"
)

// nodeCost is what visiting a node counts as, in bytes.
const nodeCost = 16

// budget keeps the work on a document in proportion to its size, however many
// references lead to the same content.
type budget struct {
	left, total int64
	opened      map[string]bool // files whose size has been earned
}

func newBudget() *budget {
	return &budget{left: limits.SignatureWorkBytes, total: limits.SignatureWorkBytes, opened: map[string]bool{}}
}

func (b *budget) earn(size int64) {
	b.left += size * limits.SignatureWorkFactor
	b.total += size * limits.SignatureWorkFactor
}

func (b *budget) spend(cost int) error {
	b.left -= int64(cost)
	if b.left < 0 {
		return limits.Exceeded("bytes that the references of this document may process", b.total)
	}
	return nil
}

// metered charges for what is written.
type metered struct {
	w    io.Writer
	work *budget
}

func (m metered) Write(p []byte) (int, error) {
	if err := m.work.spend(len(p)); err != nil {
		return 0, err
	}
	return m.w.Write(p)
}

// meteredFile charges for what is read, which the first reading pays for.
type meteredFile struct {
	io.ReadCloser
	work  *budget
	first bool
}

func (m meteredFile) Read(p []byte) (int, error) {
	n, err := m.ReadCloser.Read(p)
	if m.first {
		m.work.earn(int64(n))
	}
	if exceeded := m.work.spend(n); exceeded != nil {
		return 0, exceeded
	}
	return n, err
}

// held is a buffer for what one transform passes to the next.
type held []byte

func (h *held) Write(p []byte) (int, error) {
	if len(*h)+len(p) > limits.SignatureHeldBytes {
		return 0, limits.Exceeded("bytes passed between the transforms of a reference", limits.SignatureHeldBytes)
	}
	*h = append(*h, p...)
	return len(p), nil
}
