package main

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/internal/archiving/audit"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pull"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/httpclient"
	"github.com/erskit/erskit/internal/wire/secret"
	"github.com/erskit/erskit/internal/wire/tresor"
	"github.com/erskit/erskit/verify"
)

var s4Access = serverAccess{title: "Archive", flag: "tls", env: "ERSKIT_S4"}

func pullCommand(c *console) *cli.Command {
	flags := []cli.Flag{
		&cli.StringFlag{Name: "url", Usage: "the archive's S.4 interface is at `URL`", Category: s4Access.category()},
		&cli.StringFlag{Name: "api", Usage: "speak S.4 in this `VERSION`, 1.3 or 1.2", Value: string(tresor.API13), Category: s4Access.category()},
		&cli.IntFlag{Name: "jobs", Usage: "send at most `N` requests at once", Value: 4, Category: s4Access.category()},
		&cli.StringFlag{Name: "ids", Usage: "fetch the packages that `FILE` names: one ID a line, or a CSV column AOID", TakesFile: true},
		shardFlag(), forceFlag(), jsonFlag(),
	}
	return &cli.Command{
		Name:      "pull",
		Usage:     "fetch packages and their records from a TR-ESOR archive, and verify each",
		ArgsUsage: "DIR --url URL --ids FILE",
		Description: examples("It only reads from the archive. After an interruption, the same command finishes the job.",
			"erskit pull export/ --url https://archive.example/s4 --ids aoids.csv --tls-cert client.p12"),
		Flags:  withReportFlags(append(flags, s4Access.flags()...)),
		Action: c.pull,
	}
}

func (c *console) pull(ctx *cli.Context) error {
	job, err := c.pullOf(ctx)
	if err != nil {
		return err
	}
	ids, err := c.idsOf(ctx)
	if err != nil {
		return err
	}
	b := c.bulk()
	b.failures.noun = audit.Pull.Noun()
	b.allFiles = true // every ID has its line
	if err := b.prepareReport(ctx); err != nil {
		return err
	}
	b.stop = c.showProgress(ctx, "fetching")
	defer b.close()
	counts := map[pullOutcome]int{}
	err = job.Run(ctx.Context, ids, func(result pull.Result) { counts[b.pulled(result)]++ })
	if err != nil && len(counts) == 0 {
		return err
	}
	if err != nil {
		err = withCode{fmt.Errorf("the run with %s stopped: %w; the same command finishes the job later", secret.URL(job.Client.URL), err), exitFailed}
	}
	return b.finishWith(err, countLine(audit.Pull.Noun(), counts, pulledNow, pulledEarlier, pullFailed, notAsked))
}

func (c *console) pullOf(ctx *cli.Context) (job pull.Pull, err error) {
	args, err := arguments(ctx, 1, 1)
	if err != nil {
		return job, err
	}
	url, err := needFlag(ctx, "url")
	job = pull.Pull{Dir: filepath.Clean(args[0]), API: tresor.API(ctx.String("api")), Jobs: ctx.Int("jobs"), Force: ctx.Bool("force")}
	switch {
	case err != nil:
		return job, err
	case args[0] == stdio || args[0] == "":
		return job, usageError(ctx, "DIR must name a directory")
	case !isHTTP(url):
		return job, usageError(ctx, "--url must start with https:// or http://")
	case job.API != tresor.API13 && job.API != tresor.API12:
		return job, usageError(ctx, fmt.Sprintf("--api is 1.3 or 1.2, and not %q", job.API))
	case job.Jobs < 1 || job.Jobs > limits.PullJobs:
		return job, usageError(ctx, fmt.Sprintf("--jobs must be from 1 to %d", limits.PullJobs))
	}
	if ctx.IsSet("shard") {
		if job.Shard, err = layout.ParseShard(ctx.String("shard")); err != nil {
			return job, err
		}
	}
	transport, err := s4Access.transport(ctx)
	if err != nil {
		return job, err
	}
	c.warnOfPlainHTTP(url)
	job.Client = &httpclient.Client{URL: url, Credentials: s4Access.credentials(), Transport: transport, Stall: limits.PullStall}
	return job, nil
}

// idsOf reads the list, and tells of the lines that name no further ID.
func (c *console) idsOf(ctx *cli.Context) ([]string, error) {
	path, err := needFlag(ctx, "ids")
	if err != nil {
		return nil, err
	}
	file, err := openInput(path)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read
	list, err := pull.ReadList(file)
	if err != nil {
		return nil, named(path, err)
	}
	if list.Above > 0 {
		c.note(fmt.Sprintf("warning: %s: the header is on line %d, and what stands above it was not taken for IDs", path, list.Above+1))
	}
	if list.Repeats > 0 {
		c.note(fmt.Sprintf("info: %s: an ID that it names again is fetched once; that concerns %s", path, plural(list.Repeats, "line")))
	}
	return list.IDs, nil
}

// pullOutcome is a column of the account.
type pullOutcome string

const (
	pulledNow     pullOutcome = "fetched"
	pulledEarlier pullOutcome = "fetched by earlier runs"
	pullFailed    pullOutcome = "failed"
	notAsked      pullOutcome = "not asked for"
)

// pulledLine is the result for an ID in JSON.
type pulledLine struct {
	AOID string `json:"aoid"`
	convert.Outcome
	Records []string    `json:"records,omitempty"`
	Kept    []string    `json:"kept,omitempty"`
	Proof   audit.Proof `json:"proof,omitzero"`
}

// pulled takes in the result for an ID.
func (b *bulk) pulled(result pull.Result) pullOutcome {
	o := convert.Outcome(result.Outcome)
	o.Findings = advised(o.Findings)
	row := audit.Row{
		Activity: audit.Pull, File: archive.File{Path: result.ID, Kind: archive.KindContainer}, Outcome: string(o.Method),
		Counterpart: o.Output, ExistedAt: o.ExistedAt, Findings: o.Findings,
	}
	outcome := pulledNow
	switch {
	case o.Err == nil:
		row.Proof = audit.ProofOf(o.Report)
		for _, path := range append(result.Records, o.Output) {
			b.protect(archive.File{Path: path, Kind: archive.KindRecord})
		}
		if o.Unchanged {
			outcome = pulledEarlier
		}
	case errors.Is(o.Err, pull.ErrNotAsked): // the cause is told once, at the end
		outcome = notAsked
	default:
		outcome = pullFailed
		o.Err = pullError(result)
		b.fail(result.ID, o.Err)
	}
	if o.Err != nil {
		row.Outcome = audit.Failed
		row.Problem = explain(o.Err)
		o.Message = row.Problem
	}
	if b.json {
		emit(b, pulledLine{result.ID, o, result.Records, result.Kept, row.Proof})
	}
	b.take(row)
	return outcome
}

// pullError gives the exit code of a job that could not be done, unless a record is provably wrong.
func pullError(result pull.Result) error {
	code := exitFailed
	if refused, ok := errors.AsType[*verify.RefusedError](result.Err); ok && refused.Report.Verdict == verify.Invalid {
		code = exitInvalid
	}
	err := fmt.Errorf("%s: %w", result.ID, result.Err)
	if len(result.Kept) > 0 {
		err = fmt.Errorf("%w; what the archive sent is kept in %s", err, filepath.Dir(result.Kept[0]))
	}
	if errors.Is(err, fs.ErrExist) {
		err = fmt.Errorf("%w; --force replaces it", err)
	}
	return withCode{err, code}
}
