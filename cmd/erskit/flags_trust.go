package main

import (
	"fmt"
	"net/http"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/verify"
)

// trustFlags are those of every command that checks a record.
func trustFlags() []cli.Flag {
	const category = "Trust"
	files := func(name, usage string) cli.Flag {
		return &cli.StringSliceFlag{Name: name, Usage: usage, Category: category, TakesFile: true, KeepSpace: true}
	}
	return []cli.Flag{
		files("trust", "trust anchors: a PEM, DER or PKCS #7 `FILE`, or a directory of them"),
		files("trust-lists", "EU trusted lists, whose time-stamping services become anchors: a `DIR` or a file"),
		files("list-signer", "also believe lists that are signed with the certificate in `FILE`"),
		files("cert", "more certificates, not trusted by themselves, in `FILE`"),
		files("crl", "revocation lists in `FILE`"),
		files("ocsp", "OCSP responses in `FILE`"),
		&cli.BoolFlag{Name: "online", Usage: "fetch revocation data over HTTP for certificates that chain to an anchor", Category: category},
		&cli.BoolFlag{Name: "fetch-issuers", Usage: "with --online, also fetch missing CA certificates, from URLs that the record chooses", Category: category},
		&cli.StringSliceFlag{Name: "cert-policy", Usage: "accept only paths under the certificate policy `OID`; implies --explicit-policy", Category: category},
		&cli.BoolFlag{Name: "explicit-policy", Usage: "demand a certificate policy that holds on the whole path", Category: category},
		&cli.BoolFlag{Name: "inhibit-policy-mapping", Usage: "let no CA map one certificate policy to another", Category: category},
		&cli.BoolFlag{Name: "inhibit-any-policy", Usage: "let anyPolicy in a certificate match no other policy", Category: category},
		&cli.StringFlag{Name: "profile", Usage: "the `NAME` of the rules to apply: compatible, strict or tr-esor", DefaultText: "compatible", Category: category},
		&cli.StringFlag{Name: "policy", Usage: "the algorithm policy in `FILE` (RFC 5698 or ETSI TS 119 322), in place of the built-in one", Category: category, TakesFile: true},
	}
}

func atFlag() cli.Flag {
	return &cli.StringFlag{Name: "at", Usage: "judge trust at `TIME`, a date or an RFC 3339 time (default: now)", Category: "Trust"}
}

// verifyFlags are those of the commands whose result is a verdict.
func verifyFlags() []cli.Flag {
	return append(trustFlags(), atFlag(), digestFlag(), jsonFlag(), forceFlag(),
		&cli.BoolFlag{Name: "integrity-only", Usage: "check data, links and signatures, but not trust"},
		&cli.BoolFlag{Name: "group", Usage: "demand that the record covers exactly this data"},
		&cli.StringFlag{Name: "html", Usage: "also write a report for an auditor to `FILE`", TakesFile: true},
		&cli.StringFlag{Name: "data-root", Usage: "look for the data under `DIR`, and not beside the records", TakesFile: true})
}

func parseTime(flag, text string) (time.Time, error) {
	for _, layout := range []string{time.DateOnly, time.RFC3339} {
		if t, err := time.Parse(layout, text); err == nil && !t.IsZero() {
			return t, nil
		}
	}
	return time.Time{}, fmt.Errorf("--%s %q is not a time; write a date such as 2031-05-17, or an RFC 3339 time such as 2031-05-17T12:00:00Z", flag, text)
}

// trustGiven reports whether the flags name any source of anchors.
func trustGiven(ctx *cli.Context) bool { return ctx.IsSet("trust") || ctx.IsSet("trust-lists") }

// checker returns the Verifier of a command that judges trust only if anchors are
// given, and the validation data among its options.
func checker(ctx *cli.Context) (*verify.Verifier, []ers.Attribute, error) {
	if !trustGiven(ctx) && ctx.IsSet("at") {
		return nil, nil, usageError(ctx, "--at needs --trust or --trust-lists, since trust is not judged without")
	}
	options := verify.Options{IntegrityOnly: !trustGiven(ctx)}
	verifier, err := newVerifier(ctx, &options)
	return verifier, options.Validation, err
}

// newVerifier completes options from the flags.
func newVerifier(ctx *cli.Context, options *verify.Options) (_ *verify.Verifier, err error) {
	options.Profile = verify.Profile(ctx.String("profile"))
	if ctx.IsSet("at") {
		if options.At, err = parseTime("at", ctx.String("at")); err != nil {
			return nil, err
		}
	}
	if err := checkTrustFlags(ctx); err != nil {
		return nil, err
	}
	options.FetchIssuers = ctx.Bool("fetch-issuers")
	if ctx.Bool("online") {
		options.Online = &http.Client{}
	}
	options.PathPolicy = verify.PathPolicy{
		Acceptable: ctx.StringSlice("cert-policy"), Explicit: ctx.Bool("explicit-policy") || ctx.IsSet("cert-policy") && !ctx.IsSet("explicit-policy"),
		InhibitMapping: ctx.Bool("inhibit-policy-mapping"), InhibitAny: ctx.Bool("inhibit-any-policy"),
	}
	signers := ctx.StringSlice("list-signer")
	for _, given := range []struct {
		flag  string
		files verify.TrustFiles
	}{
		{"trust", verify.TrustFiles{Anchors: ctx.StringSlice("trust")}},
		{"trust-lists", verify.TrustFiles{Lists: ctx.StringSlice("trust-lists"), ListSigners: signers}},
		{"cert", verify.TrustFiles{Certificates: ctx.StringSlice("cert")}},
		{"crl", verify.TrustFiles{CRLs: ctx.StringSlice("crl")}},
		{"ocsp", verify.TrustFiles{OCSP: ctx.StringSlice("ocsp")}},
		{"policy", verify.TrustFiles{Policy: ctx.String("policy")}},
	} {
		if err := readTrust(ctx, given.flag, given.files, options); err != nil {
			return nil, err
		}
	}
	return verify.New(*options)
}

// readTrust names the flag in all that is said of its files.
func readTrust(ctx *cli.Context, flag string, given verify.TrustFiles, options *verify.Options) error {
	given.Warn = func(err error) {
		fmt.Fprintln(ctx.App.ErrWriter, escaped(fmt.Sprintf("warning: --%s: passed over something unreadable: %v", flag, err)))
	}
	if err := given.AddTo(options); err != nil {
		return withCode{fmt.Errorf("--%s: %w", flag, err), exitUsage}
	}
	return nil
}

func listSigners(ctx *cli.Context) ([][]byte, error) {
	var read verify.Options
	err := readTrust(ctx, "list-signer", verify.TrustFiles{Anchors: ctx.StringSlice("list-signer")}, &read)
	return read.Anchors, err
}

// checkTrustFlags refuses a flag that would do nothing without another.
func checkTrustFlags(ctx *cli.Context) error {
	switch {
	case ctx.Bool("online") && !trustGiven(ctx):
		return usageError(ctx, "--online needs --trust or --trust-lists: only certificates that chain to an anchor are looked up")
	case ctx.Bool("fetch-issuers") && !ctx.Bool("online"):
		return usageError(ctx, "--fetch-issuers needs --online")
	case ctx.IsSet("list-signer") && !ctx.IsSet("trust-lists"):
		return usageError(ctx, "--list-signer needs --trust-lists")
	}
	for _, flag := range []string{"cert-policy", "explicit-policy", "inhibit-policy-mapping", "inhibit-any-policy"} {
		if ctx.IsSet(flag) && !trustGiven(ctx) {
			return usageError(ctx, "--"+flag+" needs --trust or --trust-lists, since paths are not judged without")
		}
	}
	return nil
}
