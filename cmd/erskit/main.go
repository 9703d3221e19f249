// Erskit converts, verifies, creates and renews long-term evidence records in
// ASN.1 (RFC 4998) and XML (RFC 6283). Run "erskit help" for its commands.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/urfave/cli/v2"
)

// version is set by the release build.
var version string

// currentVersion also names the commit, if the go command recorded one.
func currentVersion() string {
	info, _ := debug.ReadBuildInfo()
	return versionOf(version, info)
}

func main() { os.Exit(run(os.Args)) }

func run(args []string) int {
	// Otherwise a closed pipe would end the process in the middle of a write.
	signal.Ignore(syscall.SIGPIPE)
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	c := newConsole(cancel)
	defer c.watchSignals()()
	app := newApp(c)
	code := c.exit(args, app.RunContext(ctx, flagsFirst(app, args)))
	if err := c.metrics.write(code); err != nil {
		c.note("erskit: " + explain(err))
		return int(exitCode(code).worse(exitFailed))
	}
	return code
}

func newApp(c *console) *cli.App {
	app := &cli.App{
		Name:    "erskit",
		Usage:   "convert, verify and renew long-term evidence records (RFC 4998, RFC 6283)",
		Version: currentVersion(),
		Description: "Exit codes: 0 valid, intact or done; 1 invalid; 2 wrong usage or unreadable input;\n" +
			"3 indeterminate; 4 the job could not be done.",
		Commands: []*cli.Command{
			inspectCommand(c), verifyCommand(c), convertCommand(c), unwrapCommand(c), createCommand(c), renewCommand(c), migrateCommand(c), pullCommand(c),
			compareCommand(c), inventoryCommand(c), reportCommand(c), extractCommand(c), packCommand(c), cmsCommand(c), listsCommand(c), tsaCommand(c),
			c14nCommand(c), conformanceCommand(c), ltapCommand(c), completionCommand(c),
		},
		Writer:                    c.out,
		ErrWriter:                 os.Stderr,
		EnableBashCompletion:      true,
		DisableSliceFlagSeparator: true, // --digest holds commas, and so may a file name
		ExitErrHandler:            func(*cli.Context, error) {},
		OnUsageError:              onUsageError,
		Action:                    needCommand,
	}
	finish(c, app.Commands)
	return app
}

// finish gives every command the same handling of misuse, of switches and of --json.
func finish(c *console, commands []*cli.Command) {
	for _, command := range commands {
		command.OnUsageError = onUsageError
		for _, flag := range command.Flags {
			if toggle, ok := flag.(*cli.BoolFlag); ok {
				toggle.DisableDefaultText = true
			}
		}
		if len(command.Subcommands) > 0 {
			command.Action = needCommand
			command.ArgsUsage = "COMMAND"
			finish(c, command.Subcommands)
			continue
		}
		command.HideHelpCommand = true // a file may be called "help"
		command.Before = func(ctx *cli.Context) error {
			c.json = ctx.Bool("json")
			return c.prepareMetrics(ctx)
		}
	}
}

func onUsageError(ctx *cli.Context, err error, _ bool) error { return usageError(ctx, err.Error()) }

func usageError(ctx *cli.Context, problem string) error {
	return fmt.Errorf("%s; see %s --help", problem, ctx.Command.HelpName)
}

func needCommand(ctx *cli.Context) error {
	if ctx.Args().Present() {
		return usageError(ctx, fmt.Sprintf("unknown command %q", ctx.Args().First()))
	}
	show := cli.ShowSubcommandHelp
	if ctx.Command.Name == ctx.App.Name {
		show = cli.ShowAppHelp
	}
	if err := show(ctx); err != nil {
		return err
	}
	return exitUsage
}
