package ltap

import (
	"math/big"

	"github.com/erskit/erskit/internal/table/limits"
)

// MetaData is a list of keys with values (§4.3).
type MetaData []MetaItem

// MetaItem is a key with its values. It is itself a Value, the composedValue.
type MetaItem struct {
	Type   Key
	Values []Value
}

// Key is the type of a MetaItem: Text for an attribute, an OID or a URI.
type Key interface {
	encodable
	isKey()
}

// Value is Text, an OID, a URI, an Integer, Opaque or a MetaItem.
type Value interface {
	encodable
	isValue()
}

type (
	// Text is a UTF8String.
	Text string
	// OID is an OBJECT IDENTIFIER in dotted form.
	OID string
	// URI is an IA5String.
	URI string
	// Integer is an INTEGER.
	Integer struct{ Int *big.Int }
	// Opaque is an OCTET STRING.
	Opaque []byte
)

func (Text) isKey() {}
func (OID) isKey()  {}
func (URI) isKey()  {}

func (Text) isValue()     {}
func (OID) isValue()      {}
func (URI) isValue()      {}
func (Integer) isValue()  {}
func (Opaque) isValue()   {}
func (MetaItem) isValue() {}

// The attributes that have a meaning here. None is required.
const (
	// AttributeDatatype is the media type of the data (§4.3).
	AttributeDatatype = "datatype"
	// AttributeName is the name of the file that the data came from.
	AttributeName = "name"
	// AttributeSyntax, in the BindingInfo of an EXPORT, is "asn1" or "xml".
	AttributeSyntax = "syntax"
)

// Attribute returns the item with that name and one value.
func Attribute(name, value string) MetaItem {
	return MetaItem{Type: Text(name), Values: []Value{Text(value)}}
}

// Attribute returns the first Text of the attribute with that name, or "".
func (m MetaData) Attribute(name string) string {
	for _, item := range m {
		for _, value := range item.Values {
			if text, ok := value.(Text); ok && item.Type == Text(name) {
				return string(text)
			}
		}
	}
	return ""
}

// checkMetaDataSize bounds the encoded metadata of one object.
func checkMetaDataSize(der []byte) error {
	if len(der) > limits.LTAPMetaDataBytes {
		return limits.Exceeded("bytes of metadata", limits.LTAPMetaDataBytes)
	}
	return nil
}
