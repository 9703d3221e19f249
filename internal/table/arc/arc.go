// Package arc holds erskit's own object identifiers. They are part of stored
// records: their meanings never change, and a new layout takes a new number.
package arc

// Root is a UUID arc (X.667), which needs no registration.
const Root = "2.25.237796553024950714031730963311587486043"

// DevPolicy marks the tokens of the built-in test authority. It lies under the
// arc for examples (X.660).
const DevPolicy = "2.999.4998.1"

// Attribute types.
const (
	// Source holds the bytes of the record that this one was converted from.
	Source = Root + ".1"
	// XMLContent holds, in an OCTET STRING, an element that has no ASN.1 form.
	XMLContent = Root + ".2"
	// SourceChecksum holds the SHA-256 of a carried source in an OCTET STRING.
	// It shows damage to those bytes that no time-stamp covers.
	SourceChecksum = Root + ".3"
	// ASN1Encryption types an EncryptionInformation that holds a whole
	// EncryptionInfo, because the schema refuses that one's own identifier.
	ASN1Encryption = Root + ".4"
	// Canonicalization holds a SEQUENCE of two UTF8Strings: the method that an
	// XML record named, and its prefix list.
	Canonicalization = Root + ".5"
	// SealedValidation is no attribute. It opens the two values by which a seal
	// covers its validation data.
	SealedValidation = Root + ".6"
)
