package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/ltap"
)

const exampleURL = " --url http://127.0.0.1:8080/"

// ltapReference is the JSON of a command that learns nothing but a reference.
type ltapReference struct {
	Reference ltap.Reference `json:"reference"`
}

func (c *console) sayReference(prefix string, reference ltap.Reference) {
	if c.json {
		sayJSON(c, ltapReference{reference})
	} else {
		c.say(prefix + string(reference))
	}
}

func ltapArchiveCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "archive",
		Usage:     "hand over a file, and print its reference",
		ArgsUsage: "FILE",
		Description: examples("It waits until the file is time-stamped and safe. The same name, content and\n"+
			"metadata give the same reference again.", "erskit ltap archive contract.txt --meta datatype=text/plain"+exampleURL),
		Flags:  ltapClientFlags(&cli.StringSliceFlag{Name: "meta", Usage: "metadata to keep with it: `NAME=VALUE`", KeepSpace: true}),
		Action: c.ltapAction(c.ltapArchive),
	}
}

func (c *console) ltapArchive(ctx context.Context, call ltapCall) error {
	var metadata ltap.MetaData
	for _, pair := range call.StringSlice("meta") {
		name, value, found := strings.Cut(pair, "=")
		if !found || name == "" || !utf8.ValidString(pair) {
			return usageError(call.Context, fmt.Sprintf("--meta %.80q is not NAME=VALUE in UTF-8", pair))
		}
		metadata = append(metadata, ltap.Attribute(name, value))
	}
	if call.argument != stdio && metadata.Attribute(ltap.AttributeName) == "" {
		metadata = append(metadata, ltap.Attribute(ltap.AttributeName, strings.ToValidUTF8(filepath.Base(call.argument), "_")))
	}
	if call.argument != stdio && isDirectory(call.argument) {
		return fmt.Errorf("%s is a directory; name one file", call.argument)
	}
	data, err := openInput(call.argument)
	if err != nil {
		return err
	}
	defer data.Close() //nolint:errcheck // only read
	reference, err := call.client.ArchiveStream(ctx, data, metadata)
	if err == nil {
		c.sayReference("", reference)
	}
	// Such data cannot be read or is too large, whatever the archive would say.
	if limit, ok := errors.AsType[*limits.Error](err); ok && limit.Limit == limits.LTAPObjectBytes || is[*fs.PathError](err) {
		return named(data.Name(), err)
	}
	return call.failure(err)
}

func ltapStatusCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:        "status",
		Usage:       "describe an object",
		ArgsUsage:   "REF",
		Description: examples("It shows what the archive has noted, and checks nothing.", "erskit ltap status $REF"+exampleURL),
		Flags:       ltapClientFlags(),
		Action: c.ltapAction(func(ctx context.Context, call ltapCall) error {
			d, err := call.client.Status(ctx, call.reference())
			if err == nil {
				c.ltapStatus(d)
			}
			return call.failure(err)
		}),
	}
}

// ltapAttribute is a metadata item that is a name with a text.
type ltapAttribute struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

type ltapStatus struct {
	*ltap.Description
	Status   string          `json:"status"`
	MetaData []ltapAttribute `json:"metadata"`
}

func (c *console) ltapStatus(d *ltap.Description) {
	status := ltapStatus{d, ltap.Granted.String(), []ltapAttribute{}}
	if d.Waiting {
		status.Status = ltap.Waiting.String()
	}
	for _, item := range d.MetaData {
		for _, value := range item.Values {
			if text, ok := value.(ltap.Text); ok {
				status.MetaData = append(status.MetaData, ltapAttribute{fmt.Sprint(item.Type), string(text)})
			}
		}
	}
	if c.json {
		sayJSON(c, status)
		return
	}
	c.say(fmt.Sprintf("%s: %s", status.Status, d.Reference))
	if !d.Received.IsZero() {
		c.say(fmt.Sprintf("  %s, received at %s", plural(int(d.Size), "byte"), d.Received.Format(time.RFC3339)))
	}
	for _, attribute := range status.MetaData {
		c.say("  " + attribute.Name + "=" + attribute.Value)
	}
}

func ltapVerifyCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:      "verify",
		Usage:     "have the archive verify an object",
		ArgsUsage: "REF",
		Description: examples("The verdict is the archive's own. To judge for yourself, export the object and run\nerskit verify.",
			"erskit ltap verify $REF"+exampleURL),
		Flags:  ltapClientFlags(),
		Action: c.ltapAction(c.ltapVerify),
	}
}

func (c *console) ltapVerify(ctx context.Context, call ltapCall) error {
	d, err := call.client.Verify(ctx, call.reference())
	if err != nil {
		return call.failure(err)
	}
	if c.json {
		sayJSON(c, d)
		return verdictCode(d.Verdict)
	}
	c.say(fmt.Sprintf("%s: %s", d.Verdict, d.Reference))
	if d.Verdict.Good() {
		c.say(fmt.Sprintf("  existed at %s; due for renewal by %s", d.ExistedAt.Format(time.RFC3339), d.RenewBy.Format(time.DateOnly)))
	}
	problem := d.Problem
	for _, f := range d.Findings {
		c.say(fmt.Sprintf("  %s: %s", f.Severity, f))
		if f.String() == problem {
			problem = ""
		}
	}
	if problem != "" {
		c.say("  " + problem)
	}
	return verdictCode(d.Verdict)
}

func ltapDeleteCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:        "delete",
		Usage:       "remove an object and its records for good",
		ArgsUsage:   "REF",
		Description: examples("As the protocol demands, it also succeeds if you have no such object.", "erskit ltap delete $REF"+exampleURL),
		Flags:       ltapClientFlags(),
		Action: c.ltapAction(func(ctx context.Context, call ltapCall) error {
			err := call.client.Delete(ctx, call.reference())
			if err == nil {
				c.sayReference("deleted: ", call.reference())
			}
			return call.failure(err)
		}),
	}
}

func ltapListCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:        "list",
		Usage:       "print your references, oldest first",
		Description: examples("A TIME is a date or an RFC 3339 time.", "erskit ltap list --from 2026-01-01"+exampleURL),
		Flags: ltapClientFlags(
			&cli.StringFlag{Name: "from", Usage: "only what was received at `TIME` or later"},
			&cli.StringFlag{Name: "until", Usage: "only what was received before `TIME`"}),
		Action: c.ltapAction(c.ltapList),
	}
}

func (c *console) ltapList(ctx context.Context, call ltapCall) (err error) {
	var bounds [2]time.Time
	for i, flag := range []string{"from", "until"} {
		if call.IsSet(flag) {
			if bounds[i], err = parseTime(flag, call.String(flag)); err != nil {
				return err
			}
		}
	}
	for reference, err := range call.client.List(ctx, bounds[0], bounds[1]) {
		if err != nil {
			return call.failure(err)
		}
		c.sayReference("", reference)
	}
	return nil
}
