package main

import (
	"cmp"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/ers/tsa"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/wire/armor"
)

// writingOptions returns what the flags of a writing command ask for. A flag that
// the command lacks reads as its zero value.
func (c *console) writingOptions(ctx *cli.Context, needsAuthority bool) (o erskit.Options, err error) {
	o = erskit.Options{
		Output: ctx.String("output"), Force: ctx.Bool("force"), DryRun: ctx.Bool("dry-run"),
		To: ers.Syntax(ctx.String("to")), Method: convert.Method(ctx.String("method")),
		EmbedValidation: ctx.Bool("embed-validation"), Replace: ctx.Bool("replace"), CopyData: ctx.Bool("copy-data"),
		Group: ctx.Bool("group"), Adopt: ctx.Bool("adopt"), SkipExisting: ctx.Bool("skip-existing"), Containers: ctx.Bool("containers"),
		Placement: cms.Placement{Signer: int(ctx.Uint("signer")), Parallel: ctx.Bool("parallel")},
		Chains:    int(ctx.Uint("chains")), Unchecked: ctx.Bool("unchecked"),
	}
	for _, name := range []string{"signer", "chains"} {
		if ctx.IsSet(name) && ctx.Uint(name) == 0 {
			return o, usageError(ctx, "--"+name+" counts from 1")
		}
	}
	if ctx.IsSet("output") {
		if _, err := needFlag(ctx, "output"); err != nil {
			return o, err
		}
	}
	if o.Output == stdio {
		o.Writer = c.out
		if c.json {
			return o, usageError(ctx, sharedStdout)
		}
	}
	if ctx.IsSet("due") {
		if o.DueBy, err = parsePeriod("due", ctx.String("due")); err != nil {
			return o, err
		}
	}
	if o.Hash, o.Canonicalization, err = chosenForm(ctx); err != nil {
		return o, err
	}
	var validation []ers.Attribute
	if o.Verifier, validation, err = checker(ctx); err != nil {
		return o, err
	}
	if ctx.Command.Name == "create" || ctx.Command.Name == "protect" {
		o.Validation = validation
	}
	switch {
	case ctx.IsSet("from-token"):
		err = useToken(ctx, &o)
	case needsAuthority || ctx.IsSet("tsa") || ctx.IsSet("tsa-fallback") || o.Method == convert.Sealed:
		o.TSA, err = c.authority(ctx)
	}
	return o, err
}

// useToken takes the time-stamp of --from-token in place of an authority.
func useToken(ctx *cli.Context, o *erskit.Options) error {
	if err := refuseFlags(ctx, "--from-token", "adopt", "tsa", "tsa-fallback"); err != nil {
		return err
	}
	existing, err := existingToken(ctx.String("from-token"))
	if err == nil {
		o.TSA = existing
		o.Hash = cmp.Or(o.Hash, existing.Hash())
	}
	return err
}

// existingToken reads a bare time-stamp, or the first of a container that holds only such.
func existingToken(path string) (*tsa.Existing, error) {
	first, err := holder.FirstToken(path)
	if err != nil {
		return nil, err
	}
	if first != nil {
		return tsa.ParseExisting(first)
	}
	return parseFile(path, func(content []byte) (*tsa.Existing, error) {
		blocks, err := armor.Blocks(content)
		if err != nil {
			return nil, err
		}
		return tsa.ParseExisting(blocks[0])
	})
}

// oneFile returns the input and the options of a command that makes -o of its first
// argument. It takes most arguments.
func (c *console) oneFile(ctx *cli.Context, most int) (in erskit.Input, o erskit.Options, err error) {
	args, err := arguments(ctx, 1, most)
	if err == nil {
		_, err = needFlag(ctx, "output")
	}
	if err == nil && isDirectory(args[0]) {
		err = usageError(ctx, args[0]+" is a directory; name a file")
	}
	if err == nil {
		o, err = c.writingOptions(ctx, false)
	}
	if err == nil {
		in, err = c.input(ctx, args[0], args[1:]...)
	}
	return in, o, err
}
