package archive

import (
	"context"

	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/conversion"
	"github.com/erskit/erskit/internal/archiving/creation"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/pipeline"
)

// CMSResult is an edited container, all of whose records have been verified.
// Record is the one that was added or renewed.
type CMSResult struct {
	convert.Result
	Container *cms.Container
}

// EmbedCMS adds record to message. An XML or draft-01 record is converted first,
// as options say. A record that does not cover the container and its detached
// content gives a *verify.RefusedError, and so does content that was not signed.
func EmbedCMS(ctx context.Context, message *cms.Container, record *ers.Record, content []*ers.Object, place cms.Placement, options convert.Options) (*CMSResult, error) {
	if err := record.Err(); err != nil {
		return nil, err
	}
	planner := creation.InCMS{Place: place, Content: content, Record: record, Conversion: conversion.Options(options)}
	return addToCMS(ctx, planner.Conversion.Pipeline(), message, planner)
}

// ProtectCMS creates a record for message and embeds it. Detached content that
// was not signed gives a *verify.RefusedError.
func ProtectCMS(ctx context.Context, message *cms.Container, content []*ers.Object, place cms.Placement, options CreateOptions) (*CMSResult, error) {
	return addToCMS(ctx, options.pipeline(), message, creation.InCMS{Place: place, Content: content, New: options.planner()})
}

func addToCMS(ctx context.Context, p *pipeline.Pipeline, message *cms.Container, planner creation.InCMS) (*CMSResult, error) {
	made, err := p.InMemory(ctx, holder.OfCMS(message, planner.Content), planner)
	result, err := resultOf(made, err)
	if err != nil {
		return nil, err
	}
	return &CMSResult{*result, made.Holder.CMS}, nil
}

// RenewCMS is RenewContainer for CMS: it renews the latest record, and those parallel to it.
func RenewCMS(ctx context.Context, message *cms.Container, content []*ers.Object, options RenewOptions) (*CMSResult, error) {
	result, err := RenewContainer(ctx, container.FromCMS(message, content...), options)
	if err != nil {
		return nil, err
	}
	var latest []*ers.Record
	for _, place := range result.Container.Contents().Records {
		if place.Frozen == "" {
			latest = append(latest, place.Record)
		}
	}
	if result.Method != NotDue {
		if message, err = message.ReplaceLatest(latest...); err != nil {
			return nil, err
		}
	}
	return &CMSResult{result.Result, message}, nil
}
