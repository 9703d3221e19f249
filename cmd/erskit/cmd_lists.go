package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/erskit/erskit/internal/work/progress"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/internal/trust/lists"
)

func listsCommand(c *console) *cli.Command {
	signerFlag := func() cli.Flag {
		return &cli.StringSliceFlag{Name: "list-signer", Usage: "also trust the certificates in `FILE` to sign lists", TakesFile: true, KeepSpace: true}
	}
	listsAsJSON := func() cli.Flag { return &cli.BoolFlag{Name: "json", Usage: "print one JSON object for each list"} }
	return &cli.Command{
		Name:        "lists",
		Usage:       "fetch and show the EU's trusted lists",
		Description: examples("They name the approved time-stamping services, and so give trust anchors.", "erskit lists update eu-lists", "erskit verify report.pdf.ers --trust-lists eu-lists"),
		Subcommands: []*cli.Command{{
			Name:      "update",
			Usage:     "fetch the lists into a directory",
			ArgsUsage: "DIR",
			Description: examples("A list is stored only if it is authentic and no older than the one in DIR. If any\n"+
				"list fails, its last good copy stays, the others are stored, and the exit code is 4.", "erskit lists update eu-lists"),
			Flags: []cli.Flag{
				&cli.StringFlag{Name: "url", Value: lists.DefaultURL, Usage: "the `URL` of the list of lists"},
				&cli.StringFlag{Name: "tls-ca", Usage: "trust the certificates in `FILE` for HTTPS, beside the system's", TakesFile: true},
				signerFlag(), listsAsJSON(),
			},
			Action: c.listsUpdate,
		}, {
			Name:        "show",
			Usage:       "show each list's territory, date, standing and time-stamping services",
			ArgsUsage:   "DIR|FILE...",
			Description: examples("The lists are judged together, as --trust-lists judges them. Nothing is fetched.", "erskit lists show eu-lists"),
			Flags:       []cli.Flag{atFlag(), signerFlag(), listsAsJSON()},
			Action:      c.listsShow,
		}},
	}
}

// fetchedList is the JSON of what lists update did about one list.
type fetchedList struct {
	Territory  string       `json:"territory,omitempty"`
	URL        string       `json:"url"`
	Outcome    lists.Result `json:"outcome"`
	File       string       `json:"file,omitempty"`
	Sequence   int          `json:"sequence,omitempty"`
	Issued     time.Time    `json:"issued,omitzero"`
	NextUpdate time.Time    `json:"nextUpdate,omitzero"`
	Error      string       `json:"error,omitempty"`
}

func (c *console) listsUpdate(ctx *cli.Context) error {
	args, err := arguments(ctx, 1, 1)
	if err != nil {
		return err
	}
	if args[0] == stdio || args[0] == "" {
		return usageError(ctx, "DIR must be a directory")
	}
	signers, err := listSigners(ctx)
	if err != nil {
		return err
	}
	var phase *progress.Phase
	stop := func() {}
	code := exitOK
	counts := map[lists.Result]int{}
	var missing []string
	err = lists.Update{
		Dir: args[0], URL: ctx.String("url"), Signers: signers, TLSRoots: ctx.String("tls-ca"), Note: c.note,
		Planned: func(count int) { phase, stop = c.startProgress("fetching lists", count) },
		Done: func(o lists.Outcome) {
			phase.Step()
			c.fetched(o)
			counts[o.Result]++
			if o.Err != nil {
				code = exitFailed
				missing = append(missing, lists.TerritoryName(o.Territory))
			}
		},
	}.Run(ctx.Context)
	stop()
	if errors.Is(err, lists.ErrURL) {
		return usageError(ctx, "--url "+err.Error())
	} else if err != nil {
		return err
	}
	if len(missing) > 0 {
		slices.Sort(missing)
		c.note("not brought up to date: " + strings.Join(slices.Compact(missing), ", "))
	}
	c.summarise(countLine("list", counts, lists.New, lists.Updated, lists.Unchanged, lists.Kept, lists.Failed))
	return code
}

func (c *console) fetched(o lists.Outcome) {
	shown := fetchedList{Territory: o.Territory, URL: o.URL, Outcome: o.Result}
	if o.Err != nil {
		shown.Error = o.Err.Error() + errorRemedy(o.Err)
		c.note(fmt.Sprintf("erskit: %s %s: %s", lists.TerritoryName(o.Territory), o.URL, shown.Error))
	}
	l := o.List
	if l != nil {
		shown.File = l.File
		shown.Sequence = l.Sequence
		shown.Issued = l.Issued
		shown.NextUpdate = l.NextUpdate
	}
	if c.json {
		sayJSON(c, shown)
	} else if l != nil {
		c.say(fmt.Sprintf("%s: %s of %s (%s)", o.Result, l, l.Issued.Format(time.DateOnly), l.File))
	}
	if l != nil && l.Standing == lists.Authentic && l.StaleAt(time.Now()) == l {
		c.note(fmt.Sprintf("warning: the %s was due for an update on %s, and may hide a withdrawal", l, l.NextUpdate.Format(time.DateOnly)))
	}
	c.flush()
}
