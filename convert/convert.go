// Package convert turns an evidence record into one of the other syntax, and
// migrates directories of them.
//
// Renewals hash the encoding of what they renew, so a renewed record that is
// copied field by field is false. The methods here are the sound alternatives.
// Every conversion verifies its source first and its result afterwards.
package convert

import (
	"context"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/conversion"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/evidence/history"
	"github.com/erskit/erskit/internal/table/method"
	"github.com/erskit/erskit/verify"
)

// Method is a string that names a way to convert, or what else was done to a record.
type Method = method.Method

// The methods.
const (
	// Auto takes Restored or Direct where sound, else Sealed if there is a TSA,
	// else Carried.
	Auto Method = method.Auto
	// Direct writes the same tree and token. It is for records never renewed.
	Direct Method = method.Direct
	// Carried writes the initial time-stamp, and the source's bytes beside it.
	Carried Method = method.Carried
	// Sealed writes a new record over the data and the source's bytes.
	Sealed Method = method.Sealed
	// Restored gives back the source of a carried record. It is never asked for.
	Restored Method = method.Restored
	// Kept is that of a file which a migration copied as it is. It is never asked for.
	Kept Method = method.Kept
)

// Options configures a conversion. The zero value converts to the other syntax.
type Options struct {
	To     ers.Syntax
	Method Method
	TSA    ers.Stamper // for seals
	Hash   ers.Hash    // of a seal; SHA-512 if empty
	// Canonicalization is the method that a new XML record names. If it is zero,
	// XML data gets the one that covers most of it.
	Canonicalization ers.Canonicalization
	// EmbedValidation makes Direct also put the record's certificates and
	// revocation data where other verifiers look for them. In ASN.1 that adds
	// them to the token, outside its signature.
	EmbedValidation bool
	// Verifier checks the source and the result; verify.Integrity() if nil.
	Verifier *verify.Verifier
}

// Result is a converted record.
type Result struct {
	Record *ers.Record
	Method Method
	// Report is the verification of Record. Its Findings include what the
	// conversion itself has to say.
	Report *verify.Report
}

// NoMethodError reports that the method asked for would not be sound. Its fields
// Cause and Remedy are sentences, and its method Unwrap returns the Remedy as an error.
type NoMethodError = conversion.NoMethodError

// Convert converts a record in memory. Without data, Direct and Carried still work,
// and warn. A source that does not verify gives a *verify.RefusedError.
func Convert(ctx context.Context, source *ers.Record, data []*ers.Object, options Options) (*Result, error) {
	h, err := holder.Of(source, data)
	if err != nil {
		return nil, err
	}
	result, err := convertHolder(ctx, h, ContainerOptions{Options: options})
	if err != nil {
		return nil, err
	}
	return &result.Result, nil
}

// ContainerOptions configures the conversion of a container. With an empty To,
// each record goes to its other syntax.
type ContainerOptions struct {
	Options
	// Replace puts each new record in place of its source, and not beside it.
	Replace bool
}

// ContainerResult is an edited container, all of whose records have been
// verified. Record is the last that was written. The container reads from the
// file of its source, which must stay open until it is written.
type ContainerResult struct {
	Result
	Container container.Container
}

// ErrReplaceNeeded is the remedy where a format has no room for a second record.
var ErrReplaceNeeded = conversion.ErrReplaceNeeded

// ConvertContainer converts the records in c. A frozen record is never replaced,
// and the report says so. A container that does not verify gives a *verify.RefusedError.
func ConvertContainer(ctx context.Context, c container.Container, options ContainerOptions) (*ContainerResult, error) {
	return convertHolder(ctx, holder.OfContainer(c), options)
}

func convertHolder(ctx context.Context, h *holder.Holder, options ContainerOptions) (*ContainerResult, error) {
	planner := conversion.Planner{Options: conversion.Options(options.Options), Replace: options.Replace}
	made, err := planner.Pipeline().InMemory(ctx, h, planner)
	if err != nil {
		return nil, err
	}
	return &ContainerResult{Result{made.Record, made.Plan.Method, made.Report}, made.Holder.Container()}, nil
}

// Original returns the source of a carried record to which nothing has been
// added since, and otherwise record itself. It verifies neither.
func Original(record *ers.Record) *ers.Record { return history.Original(record) }
