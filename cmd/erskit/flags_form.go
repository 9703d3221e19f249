package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/wire/c14n"
)

func hashFlag(usage, defaultText string) cli.Flag {
	return &cli.StringFlag{Name: "hash", Usage: usage, DefaultText: defaultText}
}

func c14nFlag() cli.Flag {
	return &cli.StringFlag{
		Name: "c14n", Usage: "the canonicalisation `METHOD` of a new XML chain: 1.0, 1.1 or exclusive, each also as 1.0+comments and so on",
		DefaultText: "1.0+comments for XML data",
	}
}

func dataRootFlag() cli.Flag {
	return &cli.StringFlag{Name: "data-root", Usage: "look for the data under `DIR`, and not beside the record", TakesFile: true}
}

var methodNames = [...]string{c14n.Inclusive10: "1.0", c14n.Inclusive11: "1.1", c14n.Exclusive: "exclusive"}

// chosenForm returns what --hash and --c14n name, or zero values.
func chosenForm(ctx *cli.Context) (h ers.Hash, method ers.Canonicalization, err error) {
	if ctx.IsSet("hash") {
		if h, err = ers.ParseHash(ctx.String("hash")); err != nil {
			return h, method, err
		}
	}
	if ctx.IsSet("c14n") {
		method, err = parseCanonicalization(ctx.String("c14n"))
	}
	return h, method, err
}

func parseCanonicalization(text string) (ers.Canonicalization, error) {
	if _, known := c14n.ByURI(text); known {
		return ers.Canonicalization{URI: text}, nil
	}
	for kind, name := range methodNames {
		if rest, found := strings.CutPrefix(text, name); found && slices.Contains([]string{"", "+comments", "-comments", "-with-comments"}, rest) {
			return ers.Canonicalization{URI: c14n.Method{Kind: c14n.Kind(kind), Comments: rest != ""}.URI()}, nil
		}
	}
	return ers.Canonicalization{}, fmt.Errorf("--c14n %q is no method: use 1.0, 1.1 or exclusive, and add +comments to cover comments too", text)
}
