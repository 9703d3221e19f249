package main

import (
	"net/http"
	"net/url"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/ers/tsa"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/secret"
)

var authorityAccess = serverAccess{title: "Time-stamping authority", flag: "tsa", env: "ERSKIT_TSA"}

// authorityFlags are those of every command that asks for time-stamps.
func authorityFlags() []cli.Flag {
	category := authorityAccess.category()
	text := func(name, usage string) cli.Flag {
		return &cli.StringFlag{Name: name, Usage: usage, Category: category}
	}
	return append(authorityAccess.flags(),
		&cli.GenericFlag{Name: "tsa", Value: &lastValue{}, Usage: "its `URL`, or dev for the built-in test authority, which proves nothing", Category: category},
		&cli.StringSliceFlag{Name: "tsa-fallback", Usage: "ask this `URL` if those before it fail; it gets no credentials from the environment", Category: category},
		text("tsa-policy", "the policy `OID` to ask for"),
		text("tsa-proxy", "the proxy `URL`, in place of HTTP_PROXY and HTTPS_PROXY"),
		&cli.DurationFlag{Name: "tsa-timeout", Usage: "the `TIME` that one attempt may take", DefaultText: "20s", Category: category},
		&cli.UintFlag{Name: "tsa-attempts", Usage: "try at most `N` times", DefaultText: "3", Category: category},
	)
}

// lastValue is a flag's text, which counts how often it was given.
type lastValue struct {
	text  string
	count int
}

func (v *lastValue) String() string { return v.text }
func (v *lastValue) Get() any       { return v.text }
func (v *lastValue) Count() int     { return v.count }

func (v *lastValue) Set(text string) error {
	v.text = text
	v.count++
	return nil
}

// authorityURLs returns the authorities in the order in which they are asked.
func authorityURLs(ctx *cli.Context) []string {
	return append([]string{ctx.String("tsa")}, ctx.StringSlice("tsa-fallback")...)
}

// authority returns the stamper that the flags describe.
func (c *console) authority(ctx *cli.Context) (ers.Stamper, error) {
	if _, err := needFlag(ctx, "tsa"); err != nil {
		return nil, err
	}
	policy := ctx.String("tsa-policy")
	if _, err := ber.ParseOID(policy); policy != "" && err != nil {
		return nil, usageError(ctx, "--tsa-policy: "+err.Error())
	}
	transport, err := authorityTransport(ctx)
	if err != nil {
		return nil, err
	}
	var clients []*tsa.Client
	flag := "--tsa"
	for _, address := range authorityURLs(ctx) {
		if address != tsa.Dev && !isHTTP(address) {
			return nil, usageError(ctx, flag+" takes an http or https URL, or dev")
		}
		clients = append(clients, &tsa.Client{
			URL: address, Policy: policy, Transport: transport, Timeout: ctx.Duration("tsa-timeout"), Attempts: int(ctx.Uint("tsa-attempts")),
		})
		flag = "--tsa-fallback"
	}
	first := clients[0]
	credentials := authorityAccess.credentials()
	first.User = credentials.User
	first.Password = credentials.Password
	first.Bearer = credentials.Bearer
	if ctx.Count("tsa") > 1 {
		c.note("warning: --tsa is repeated, and only the last one counts, " + secret.URL(first.URL) + "; name further authorities with --tsa-fallback")
	}
	if len(clients) == 1 {
		return first, nil
	}
	return &tsa.Fallback{Clients: clients, Answered: c.tellOfAuthority}, nil
}

func (c *console) tellOfAuthority(answered string, failures []error) {
	for _, failure := range failures {
		c.note("warning: " + failure.Error())
	}
	c.note("info: the time-stamp is from " + answered)
}

func authorityTransport(ctx *cli.Context) (*http.Transport, error) {
	transport, err := authorityAccess.transport(ctx)
	if err != nil {
		return nil, err
	}
	if ctx.IsSet("tsa-proxy") {
		proxy, err := url.Parse(ctx.String("tsa-proxy"))
		if err != nil || proxy.Host == "" {
			return nil, usageError(ctx, "--tsa-proxy takes a URL such as http://proxy.example:3128")
		}
		transport.Proxy = http.ProxyURL(proxy)
	}
	return transport, nil
}
