package limits

// Tally counts the parts of one record while it is read. Each method counts
// one more, and fails once a limit is passed.
type Tally struct{ chains, stamps, lists, hashes, allHashes, attributes, values int }

func count(n *int, limit int, what string) error {
	*n++
	if *n > limit {
		return Exceeded(what, int64(limit))
	}
	return nil
}

// Chain counts a chain.
func (t *Tally) Chain() error { return count(&t.chains, Chains, "chains") }

// Stamp counts a time-stamp, which starts a new tree.
func (t *Tally) Stamp() error {
	t.lists = 0
	return count(&t.stamps, TimeStamps, "time-stamps")
}

// List counts a list of hashes.
func (t *Tally) List() error {
	t.hashes = 0
	if err := count(&t.allHashes, HashesPerRecord, "hashes and lists in a record"); err != nil {
		return err
	}
	return count(&t.lists, ListsPerTree, "lists in a hash tree")
}

// Hash counts a hash value.
func (t *Tally) Hash() error {
	if err := count(&t.allHashes, HashesPerRecord, "hashes and lists in a record"); err != nil {
		return err
	}
	return count(&t.hashes, HashesPerList, "hashes in a list")
}

// Attribute counts an attribute or an item of validation data.
func (t *Tally) Attribute() error { return count(&t.attributes, Attributes, "attributes in a record") }

// Values counts so many values of attributes, or items in a token.
func (t *Tally) Values(n int) error {
	t.values += n - 1
	return count(&t.values, AttributeValues, "values of attributes and items in tokens")
}

// XMLElement counts the part, if any, that an element of RFC 6283 stands for.
func (t *Tally) XMLElement(namespace, local string) error {
	if namespace != "urn:ietf:params:xml:ns:ers" {
		return nil
	}
	switch local {
	case "ArchiveTimeStampChain":
		return t.Chain()
	case "ArchiveTimeStamp":
		return t.Stamp()
	case "Sequence":
		return t.List()
	case "DigestValue":
		return t.Hash()
	case "SupportingInformation", "CryptographicInformation", "Attribute":
		return t.Attribute()
	}
	return nil
}
