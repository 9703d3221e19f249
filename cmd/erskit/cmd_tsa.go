package main

import (
	"context"
	"encoding/pem"
	"errors"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/internal/testtsa"
)

const provesNothing = "warning: this is erskit's test authority; its time-stamps prove nothing"

func tsaCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:        "tsa",
		Usage:       "the built-in test authority, which proves nothing",
		Description: examples("It is what --tsa dev uses. Its keys are in erskit/dev-tsa.json under your\nconfiguration directory. Each type of key has its own root, and its own file there.", "erskit tsa cert > dev-root.pem"),
		Subcommands: []*cli.Command{{
			Name:        "cert",
			Usage:       "print its root certificate",
			Description: examples("Give the result to --trust.", "erskit tsa cert > dev-root.pem"),
			Flags:       []cli.Flag{keyTypeFlag()},
			Action:      c.tsaCert,
		}, {
			Name:        "serve",
			Usage:       "serve it over HTTP",
			Description: examples("The first line printed is its URL.", "erskit tsa serve --listen 127.0.0.1:3161", "erskit tsa serve --key ml-dsa-65"),
			Flags:       []cli.Flag{listenFlag(), keyTypeFlag()},
			Action:      c.tsaServe,
		}},
	}
}

func keyTypeFlag() cli.Flag {
	return &cli.StringFlag{Name: "key", Value: testtsa.DevKeys[0], Usage: "the `TYPE` of its keys: " + strings.Join(testtsa.DevKeys, ", ")}
}

func listenFlag() cli.Flag {
	return &cli.StringFlag{Name: "listen", Value: "127.0.0.1:0", Usage: "the `ADDRESS` to serve on; port 0 picks a free one"}
}

func (c *console) devAuthority(ctx *cli.Context) (testtsa.Authority, error) {
	if _, err := arguments(ctx, 0, 0); err != nil {
		return testtsa.Authority{}, err
	}
	dev, err := testtsa.DevWith(ctx.String("key"))
	if errors.Is(err, testtsa.ErrKeyType) {
		return dev, usageError(ctx, "--key: "+err.Error())
	}
	if err != nil {
		return dev, withCode{err, exitFailed}
	}
	c.note(provesNothing)
	return dev, nil
}

func (c *console) tsaCert(ctx *cli.Context) error {
	dev, err := c.devAuthority(ctx)
	if err != nil {
		return err
	}
	return pem.Encode(c.out, &pem.Block{Type: "CERTIFICATE", Bytes: dev.Signer.Issuer.Cert.Raw})
}

func (c *console) tsaServe(ctx *cli.Context) error {
	dev, err := c.devAuthority(ctx)
	if err != nil {
		return err
	}
	return c.serve(ctx, &http.Server{Handler: dev, ReadTimeout: 10 * time.Second, WriteTimeout: 10 * time.Second})
}

// shutdownTime is how long requests may take to end after a signal.
const shutdownTime = 15 * time.Second

// serve prints the server's URL, and runs it on --listen until a signal comes.
func (c *console) serve(ctx *cli.Context, server *http.Server) error {
	listener, err := net.Listen("tcp", ctx.String("listen"))
	if err != nil {
		return withCode{err, exitFailed}
	}
	c.graceful.Store(true)
	scheme := "http"
	stopped := make(chan error, 1)
	if server.TLSConfig != nil {
		scheme = "https"
		go func() { stopped <- server.ServeTLS(listener, "", "") }()
	} else {
		go func() { stopped <- server.Serve(listener) }()
	}
	c.say(scheme + "://" + listener.Addr().String() + "/")
	c.flush()
	select {
	case err = <-stopped:
	case <-ctx.Done():
		deadline, cancel := context.WithTimeout(context.Background(), shutdownTime)
		defer cancel()
		if err = server.Shutdown(deadline); errors.Is(err, context.DeadlineExceeded) {
			err = server.Close()
		}
	}
	if err != nil {
		return withCode{err, exitFailed}
	}
	return nil
}
