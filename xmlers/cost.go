package xmlers

import (
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/xmlread"
)

// A small record can have a huge canonical form, or one that is slow to make,
// and each hash-tree renewal makes it again. So the work is estimated first.

// What rendering takes, in bytes that SHA-2 hashes in the same time.
const (
	elementWork   = 56
	attributeWork = 56
	nodeWork      = 16
	escapeWork    = 24
	repeatWork    = 3  // for each byte that the record does not have, under the slowest hash
	prefixWork    = 24 // for each byte of a prefix list
)

// Cost implements extended.XMLCoding.
func (c *coding) Cost() (nodes, work int) {
	c.estimated.Do(func() {
		if c.record.Renewed() {
			c.work = int(min(c.linkWork(), limits.HashedBytes+1))
		}
	})
	return c.document.Nodes(), c.work
}

func (c *coding) checkWork() error {
	if _, work := c.Cost(); work > limits.HashedBytes {
		return limits.Exceeded("bytes of a record to canonicalise and hash, counted each time", limits.HashedBytes)
	}
	return nil
}

func (c *coding) linkWork() (total int64) {
	var w estimator
	outside := w.enter(c.document.Root) + w.enter(c.sequence)
	chains := map[etree.Token]bool{}
	for _, chain := range c.chains {
		chains[chain.element] = true
	}
	earlier := w.content(c.sequence, chains)
	views := int64(1)
	if !c.storedInOrder() {
		views = 2
	}
	for n, chain := range c.chains {
		list := prefixWork * int64(len(c.record.Chains[n].Canonicalization.Prefixes))
		if n > 0 {
			total += views * (outside + list + earlier)
		}
		bindings := w.scope.Len()
		inherited := w.enter(chain.element)
		content := w.content(chain.element, nil)
		w.scope.Truncate(bindings)
		// The stamps are once within the chain, and each repeats what it inherits.
		total += content + int64(len(chain.stamps))*(outside+inherited+list)
		earlier += inherited + content
	}
	return total
}

// storedInOrder reports whether the chains and stamps stand as their Order has them.
func (c *coding) storedInOrder() bool {
	for n, chain := range c.chains {
		if n > 0 && chain.element.Index() < c.chains[n-1].element.Index() {
			return false
		}
		if !slices.IsSortedFunc(chain.stamps, func(a, b codedStamp) int { return a.element.Index() - b.element.Index() }) {
			return false
		}
	}
	return true
}

// estimator adds up the work of rendering, as if by the method that repeats most.
type estimator struct{ scope xmlread.Scope }

// enter binds what e declares, and returns the work for its tags.
func (w *estimator) enter(e *etree.Element) int64 {
	work := int64(elementWork)
	for _, a := range e.Attr {
		if prefix, ok := (xmlread.Name{Prefix: a.Space, Local: a.Key}).Declares(); ok {
			w.scope.Bind(prefix, a.Value)
			work += repeatWork * int64(len(a.Key)+len(a.Value))
		} else if a.Space == "xml" { // an apex inherits it
			work += repeatWork * int64(len(a.Key)+len(a.Value))
		}
		work += attributeWork + escapeWork*count(a.Value, "&<\"\t\n\r")
	}
	// The exclusive method declares a prefix anew wherever the parent has not used it.
	if e.Space != e.Parent().Space {
		work += repeatWork * int64(len(w.scope.Lookup(e.Space)))
	}
	for _, a := range e.Attr {
		if a.Space != "" {
			work += repeatWork * int64(len(w.scope.Lookup(a.Space)))
		}
	}
	return work
}

// content returns the work for the children of e, with the elements in skip as if they were empty.
func (w *estimator) content(e *etree.Element, skip map[etree.Token]bool) (work int64) {
	for _, child := range e.Child {
		work += nodeWork
		switch child := child.(type) {
		case *etree.CharData:
			work += escapeWork * count(child.Data, "&<>\r")
		case *etree.Element:
			if !skip[child] {
				bindings := w.scope.Len()
				work += w.enter(child) + w.content(child, nil)
				w.scope.Truncate(bindings)
			}
		}
	}
	return work
}

func count(text, members string) (n int64) {
	for i := range members {
		n += int64(strings.Count(text, members[i:i+1]))
	}
	return n
}
