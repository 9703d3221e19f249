package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"syscall"
	"time"
	"unicode"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/httpclient"
	"github.com/erskit/erskit/ltap"
	"github.com/erskit/erskit/verify"
)

func ltapCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:  "ltap",
		Usage: "run a long-term archive, or talk to one (draft-ietf-ltans-ltap-05)",
		Description: examples("The archive time-stamps what it is given, renews the records, and hands them out in\neither syntax.",
			"erskit ltap serve --dir store --listen 127.0.0.1:8080 --tsa dev", "erskit ltap archive contract.txt --url http://127.0.0.1:8080/"),
		Subcommands: []*cli.Command{
			ltapServeCommand(c), ltapImportCommand(c),
			ltapArchiveCommand(c), ltapStatusCommand(c), ltapVerifyCommand(c), ltapExportCommand(c), ltapDeleteCommand(c), ltapListCommand(c),
		},
	}
}

var ltapAccess = serverAccess{title: "Archive", flag: "tls", env: "ERSKIT_LTAP"}

// ltapClientFlags returns those of every client command, and more.
func ltapClientFlags(more ...cli.Flag) []cli.Flag {
	category := ltapAccess.category()
	return append(append(more, ltapAccess.flags()...),
		&cli.BoolFlag{Name: "json", Usage: "print one JSON object for each archived object"},
		&cli.StringFlag{Name: "url", Usage: "its `URL`", EnvVars: []string{"ERSKIT_LTAP_URL"}, Category: category},
		&cli.DurationFlag{Name: "timeout", Usage: "give up after `TIME`", DefaultText: "wait for the final answer", Category: category})
}

// ltapCall is a client command at work. argument is its only one, if it has any.
type ltapCall struct {
	*cli.Context
	client   *ltap.Client
	argument string
}

func (call ltapCall) reference() ltap.Reference { return ltap.Reference(call.argument) }

// ltapAction returns the Action of a client command.
func (c *console) ltapAction(run func(context.Context, ltapCall) error) cli.ActionFunc {
	return func(ctx *cli.Context) error {
		count := min(len(ctx.Command.ArgsUsage), 1)
		if _, err := arguments(ctx, count, count); err != nil {
			return err
		}
		if count > 0 && ctx.Args().First() == "" {
			return usageError(ctx, ctx.Command.ArgsUsage+" is empty")
		}
		if ctx.Command.ArgsUsage == "REF" && strings.ContainsFunc(ctx.Args().First(), func(r rune) bool { return r > unicode.MaxASCII }) {
			return usageError(ctx, ctx.Args().First()+" is not a reference, as erskit ltap archive prints them")
		}
		client, err := c.ltapClient(ctx)
		if err != nil {
			return err
		}
		limited := ctx.Context
		if timeout := ctx.Duration("timeout"); timeout != 0 {
			var cancel context.CancelFunc
			limited, cancel = context.WithTimeout(limited, timeout)
			defer cancel()
		}
		return run(limited, ltapCall{ctx, client, ctx.Args().First()})
	}
}

// patience is how long a command waits before it says so.
const patience = 5 * time.Second

func (c *console) ltapClient(ctx *cli.Context) (*ltap.Client, error) {
	address, err := needFlag(ctx, "url")
	if err != nil {
		return nil, err
	}
	if !isHTTP(address) {
		return nil, usageError(ctx, "--url takes an http or https URL, as erskit ltap serve prints it")
	}
	c.warnOfPlainHTTP(address)
	transport, err := ltapAccess.transport(ctx)
	if err != nil {
		return nil, err
	}
	transport.TLSHandshakeTimeout = limits.LTAPHeaderTime
	transport.ExpectContinueTimeout = limits.LTAPHeaderTime
	transport.ResponseHeaderTimeout = limits.LTAPExchangeTime
	credentials := ltapAccess.credentials()
	client := &ltap.Client{
		URL: address, HTTP: &http.Client{Transport: transport, CheckRedirect: httpclient.FollowWithinServer},
		User: credentials.User, Password: credentials.Password, Bearer: credentials.Bearer,
	}
	start := time.Now()
	said := false
	client.OnWaiting = func(ltap.Artifact) {
		if !said && time.Since(start) > patience {
			said = true
			c.note("the archive has the data, and is waiting for its time-stamp")
		}
	}
	return client, nil
}

// failure gives an error of the client its subject, remedy and exit code.
func (call ltapCall) failure(err error) error {
	if err == nil {
		return nil
	}
	if call.argument != "" {
		err = fmt.Errorf("%s: %w", call.argument, err)
	}
	switch {
	case errors.Is(err, ltap.ErrUnknown):
		return withCode{fmt.Errorf("%s: %w; erskit ltap list shows yours", call.argument, ltap.ErrUnknown), exitUsage}
	case is[*verify.RefusedError](err):
		return err
	case errors.Is(err, limits.ErrRequestTooLarge):
		err = fmt.Errorf("%w; that is done with erskit ltap serve --max-bytes", err)
	case errors.Is(err, context.DeadlineExceeded):
		err = fmt.Errorf("%w; it is safe to run the command again, or to raise --timeout", err)
	case errors.Is(err, syscall.ECONNREFUSED):
		err = fmt.Errorf("%w; check --url, and that the server is running", err)
	case is[*url.Error](err):
		err = fmt.Errorf("%w; check --url, --tls-ca and --tls-cert", err)
	}
	return withCode{err, exitFailed}
}
