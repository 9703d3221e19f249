package main

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"os"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/internal/trust/clientkey"
	"github.com/erskit/erskit/internal/trust/httpclient"
	"github.com/erskit/erskit/internal/trust/tlsconfig"
)

// serverAccess is how a user gets into one kind of server: by the flags FLAG-cert, FLAG-key
// and FLAG-ca, and the variables ENV_USER, ENV_PASSWORD, ENV_TOKEN and ENV_KEY_PASSWORD.
type serverAccess struct {
	title     string // of the flags in the help
	flag, env string // prefixes, such as "tls" and "ERSKIT_LTAP"
}

// category is the heading of the flags, for others that belong with them.
func (a serverAccess) category() string {
	return fmt.Sprintf("%s (credentials: %[2]s_USER and %[2]s_PASSWORD, or %[2]s_TOKEN)", a.title, a.env)
}

func (a serverAccess) flags() []cli.Flag {
	file := func(suffix, usage string) cli.Flag {
		return &cli.StringFlag{Name: a.flag + suffix, Usage: usage, Category: a.category(), TakesFile: true}
	}
	return []cli.Flag{
		file("-cert", "a client certificate in the PEM or PKCS #12 `FILE`; a password goes in "+a.keyPasswordVariable()),
		file("-key", "its key, if that is in a separate PEM `FILE`, which may be encrypted"),
		file("-ca", "trust the certificates in `FILE` for HTTPS, in place of the system's"),
	}
}

func (a serverAccess) keyPasswordVariable() string { return a.env + "_KEY_PASSWORD" }

func (a serverAccess) credentials() httpclient.Credentials {
	return httpclient.Credentials{User: os.Getenv(a.env + "_USER"), Password: os.Getenv(a.env + "_PASSWORD"), Bearer: os.Getenv(a.env + "_TOKEN")}
}

func (a serverAccess) transport(ctx *cli.Context) (_ *http.Transport, err error) {
	var roots *x509.CertPool
	if path := ctx.String(a.flag + "-ca"); path != "" {
		if roots, err = tlsconfig.Pool(path); err != nil {
			return nil, err
		}
	}
	var certificate *tls.Certificate
	if ctx.String(a.flag+"-cert") != "" || ctx.String(a.flag+"-key") != "" {
		if certificate, err = a.certificate(ctx); err != nil {
			return nil, err
		}
	}
	return httpclient.NewTransport(roots, certificate), nil
}

func (a serverAccess) certificate(ctx *cli.Context) (*tls.Certificate, error) {
	path, err := needFlag(ctx, a.flag+"-cert")
	if err != nil {
		return nil, err
	}
	pair, err := clientkey.Load(path, ctx.String(a.flag+"-key"), os.Getenv(a.keyPasswordVariable()))
	if errors.Is(err, clientkey.ErrPassword) { // not wrapped, so that the remedy for a damaged key is not added
		return nil, errors.New(err.Error() + "; set " + a.keyPasswordVariable() + " to its password")
	}
	return &pair, err
}

func isHTTP(address string) bool {
	u, err := url.Parse(address)
	return err == nil && u.Host != "" && (u.Scheme == "http" || u.Scheme == "https")
}

// warnOfPlainHTTP is for a server that is sent data, or whose answers are not signed.
func (c *console) warnOfPlainHTTP(address string) {
	u, err := url.Parse(address)
	if err == nil && u.Scheme == "http" && !isLoopback(u.Hostname()) {
		c.note("warning: without https anyone on the way can read the data and forge the answers")
	}
}
