// Package dialect names the known departures from the RFCs that erskit reads.
// The names appear in reports, and never change.
package dialect

// Dialects of hash trees and renewals.
const (
	SingleLeafHashed = "single-leaf-hashed"
	ParentListed     = "parent-listed"
	GroupWithoutTree = "group-without-tree"
	BatchInOneRecord = "batch-in-one-record"
	RenewalSorted    = "renewal-sorted"
	RenewalUnwrapped = "renewal-unwrapped"
	XMLDataRaw       = "xml-data-raw"
	Draft01          = "draft-01"
)

// Dialects of containers.
const (
	CMSDER             = "cms-der"
	CMSEmptyAttributes = "cms-empty-attributes"
	XAIPReserialised   = "xaip-reserialised"
	XAdESIDLeftOut     = "xades-id-left-out"
	ManifestAlgorithm  = "manifest-algorithm"
)
