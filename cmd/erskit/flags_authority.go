package main

import (
	"net/http"
	"net/url"
	"os"

	"github.com/erskit/erskit/internal/trust/tlsconfig"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/ers/tsa"
	"github.com/erskit/erskit/internal/wire/ber"
)

// authorityFlags are those of every command that asks for time-stamps.
func authorityFlags() []cli.Flag {
	const category = "Time-stamping authority (credentials: ERSKIT_TSA_USER and ERSKIT_TSA_PASSWORD, or ERSKIT_TSA_TOKEN)"
	text := func(name, usage string) cli.Flag {
		return &cli.StringFlag{Name: name, Usage: usage, Category: category}
	}
	return []cli.Flag{
		text("tsa", "its `URL`, or dev for the built-in test authority, which proves nothing"),
		text("tsa-policy", "the policy `OID` to ask for"),
		text("tsa-cert", "a client certificate in the PEM `FILE`"),
		text("tsa-key", "its key, if that is in a separate PEM `FILE`"),
		text("tsa-ca", "trust the certificates in `FILE` for HTTPS, in place of the system's"),
		text("tsa-proxy", "the proxy `URL`, in place of HTTP_PROXY and HTTPS_PROXY"),
		&cli.DurationFlag{Name: "tsa-timeout", Usage: "the `TIME` that one attempt may take", DefaultText: "20s", Category: category},
		&cli.UintFlag{Name: "tsa-attempts", Usage: "try at most `N` times", DefaultText: "3", Category: category},
	}
}

// authority returns the client that the flags describe.
func authority(ctx *cli.Context) (*tsa.Client, error) {
	address, err := needFlag(ctx, "tsa")
	if err != nil {
		return nil, err
	}
	if address != tsa.Dev && !isHTTP(address) {
		return nil, usageError(ctx, "--tsa takes an http or https URL, or dev")
	}
	client := &tsa.Client{
		URL: address, Policy: ctx.String("tsa-policy"), Timeout: ctx.Duration("tsa-timeout"), Attempts: int(ctx.Uint("tsa-attempts")),
		User: os.Getenv("ERSKIT_TSA_USER"), Password: os.Getenv("ERSKIT_TSA_PASSWORD"), Bearer: os.Getenv("ERSKIT_TSA_TOKEN"),
	}
	if _, err := ber.ParseOID(client.Policy); client.Policy != "" && err != nil {
		return nil, usageError(ctx, "--tsa-policy: "+err.Error())
	}
	transport, err := tlsconfig.Transport(ctx.String("tsa-cert"), ctx.String("tsa-key"), ctx.String("tsa-ca"))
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
	client.Transport = transport
	return client, nil
}

func isHTTP(address string) bool {
	u, err := url.Parse(address)
	return err == nil && u.Host != "" && (u.Scheme == "http" || u.Scheme == "https")
}
