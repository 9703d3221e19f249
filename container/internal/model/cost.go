package model

import (
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/extended"
)

// XMLCost adds up the cost of the XML records in a container. Together they must
// stay within the limits for a single record.
type XMLCost struct {
	nodes int
	work  limits.Work
}

// Add takes in a record, which may be nil.
func (c *XMLCost) Add(record *ers.Record) error {
	if record == nil {
		return nil
	}
	coding, isXML := record.Coding.(extended.XMLCoding)
	if !isXML {
		return nil
	}
	nodes, work := coding.Cost()
	c.nodes += nodes
	if c.nodes > limits.XMLNodes {
		return limits.Exceeded("XML nodes in the records of a container", limits.XMLNodes)
	}
	return c.work.Bytes(work)
}
