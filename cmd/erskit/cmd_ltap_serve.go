package main

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/netip"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/erskit/erskit/internal/trust/tlsconfig"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/ers/tsa"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/ltap"
)

func storeFlag() cli.Flag {
	return &cli.StringFlag{Name: "dir", Usage: "the store, a `DIR` that is created if need be", TakesFile: true}
}

func ltapServeCommand(c *console) *cli.Command {
	const category = "TLS (needed off loopback)"
	return &cli.Command{
		Name:  "serve",
		Usage: "run an archive",
		Description: examples("The first line printed is its URL; the log goes to standard error, as JSON. A client is\n"+
			"known by its certificate's key, and reaches only its own objects.",
			"erskit ltap serve --dir store --listen 127.0.0.1:0 --tsa dev"),
		Flags: append(append(authorityFlags(), trustFlags()...), storeFlag(), listenFlag(), hashFlag("the hash `ALG` of new records", "sha256"),
			&cli.DurationFlag{Name: "batch", Value: time.Second, Usage: "objects that arrive within `TIME` share one time-stamp"},
			&cli.StringFlag{Name: "due", Value: "90d", Usage: "renew what must be renewed within `PERIOD`"},
			&cli.DurationFlag{Name: "renew-every", Value: 24 * time.Hour, Usage: "check all records at the start, and then every `TIME`"},
			&cli.Int64Flag{Name: "max-bytes", Value: limits.LTAPRequestBytes, Usage: "refuse a request of more than `N` bytes, after gzip"},
			&cli.IntFlag{Name: "page", Value: limits.LTAPPage, Usage: "list `N` references at a time"},
			&cli.StringFlag{Name: "tls-cert", Usage: "the server's certificate in the PEM `FILE`", Category: category, TakesFile: true},
			&cli.StringFlag{Name: "tls-key", Usage: "its key, if that is in a separate PEM `FILE`", Category: category, TakesFile: true},
			&cli.StringFlag{Name: "client-ca", Usage: "admit only clients certified by a CA in `FILE`", Category: category, TakesFile: true}),
		Action: c.ltapServe,
	}
}

func (c *console) ltapServe(ctx *cli.Context) error {
	if _, err := arguments(ctx, 0, 0); err != nil {
		return err
	}
	dir, err := needFlag(ctx, "dir")
	if err != nil {
		return err
	}
	config, err := serverTLS(ctx)
	if err != nil {
		return err
	}
	options, err := c.ltapServerOptions(ctx)
	if err != nil {
		return err
	}
	server, err := ltap.Open(dir, options)
	if err != nil {
		return err
	}
	if slices.Contains(authorityURLs(ctx), tsa.Dev) {
		options.Log.Warn(strings.TrimPrefix(provesNothing, "warning: "))
	}
	err = c.serve(ctx, &http.Server{
		Handler: server, TLSConfig: config, ErrorLog: slog.NewLogLogger(options.Log.Handler(), slog.LevelWarn),
		ReadHeaderTimeout: limits.LTAPHeaderTime, ReadTimeout: limits.LTAPExchangeTime, WriteTimeout: 2 * limits.LTAPExchangeTime,
		IdleTimeout: limits.LTAPIdleTime, MaxHeaderBytes: limits.LTAPHeaderBytes,
	})
	if err = errors.Join(err, server.Close()); err == nil {
		options.Log.Info("stopped")
	}
	return err
}

func (c *console) ltapServerOptions(ctx *cli.Context) (o ltap.ServerOptions, err error) {
	renewal, err := c.writingOptions(ctx, true)
	if err != nil {
		return o, err
	}
	o = ltap.ServerOptions{
		TSA: renewal.TSA, Hash: renewal.Hash, Verifier: renewal.Verifier,
		// To the library zero means the default; here it means no delay.
		Batch: cmp.Or(ctx.Duration("batch"), time.Nanosecond), RenewEvery: ctx.Duration("renew-every"),
		MaxRequestBytes: ctx.Int64("max-bytes"), PageSize: ctx.Int("page"), Log: slog.New(slog.NewJSONHandler(logWriter{}, nil)),
	}
	if !renewal.DueBy.IsZero() {
		o.RenewWithin = max(time.Until(renewal.DueBy), time.Nanosecond)
	}
	return o, nil
}

// logWriter escapes what JSON leaves as it is, but a terminal would obey.
type logWriter struct{}

func (logWriter) Write(line []byte) (int, error) {
	_, err := fmt.Fprintln(os.Stderr, escaped(strings.TrimSuffix(string(line), "\n")))
	return len(line), err
}

// isLoopback takes no name but localhost for it, whatever that resolves to today.
func isLoopback(host string) bool {
	address, _ := netip.ParseAddr(host)
	return address.IsLoopback() || host == "localhost"
}

// serverTLS returns the configuration that the flags describe, or nil. It
// refuses an open server anywhere but on loopback.
func serverTLS(ctx *cli.Context) (*tls.Config, error) {
	certificate := ctx.String("tls-cert")
	clientCA := ctx.String("client-ca")
	host, _, err := net.SplitHostPort(ctx.String("listen"))
	if err != nil {
		return nil, usageError(ctx, "--listen takes HOST:PORT, such as 127.0.0.1:8080")
	}
	switch {
	case !isLoopback(host) && (certificate == "" || clientCA == ""):
		return nil, usageError(ctx, ctx.String("listen")+" is not a loopback address, so TLS and a client CA are needed: give --tls-cert, --tls-key and --client-ca")
	case certificate == "":
		return nil, refuseFlags(ctx, "a server without --tls-cert", "tls-key", "client-ca")
	}
	return tlsconfig.Server(certificate, ctx.String("tls-key"), clientCA)
}
