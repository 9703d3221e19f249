package main

import (
	"cmp"
	"fmt"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/internal/trust/lists"
)

// shownList is the JSON of one list.
type shownList struct {
	File        string         `json:"file"`
	Territory   string         `json:"territory,omitempty"`
	Operator    string         `json:"operator,omitempty"`
	OfLists     bool           `json:"listOfLists"`
	Version     int            `json:"version,omitempty"`
	Sequence    int            `json:"sequence,omitempty"`
	Issued      time.Time      `json:"issued,omitzero"`
	NextUpdate  time.Time      `json:"nextUpdate,omitzero"`
	Standing    lists.Standing `json:"standing"`
	Stale       bool           `json:"stale"`
	Problem     string         `json:"problem,omitempty"`
	Signer      string         `json:"signer,omitempty"`
	Fingerprint string         `json:"signerSha256,omitempty"`
	Services    []shownService `json:"services"`
	Omitted     []string       `json:"omitted,omitempty"`
}

type shownService struct {
	Provider     string    `json:"provider"`
	Name         string    `json:"name"`
	Type         string    `json:"type,omitempty"`
	Status       string    `json:"status,omitempty"`
	Since        time.Time `json:"since,omitzero"`
	Trusted      bool      `json:"trusted"`
	Qualified    bool      `json:"qualified"`
	Certificates []string  `json:"certificatesSha256"`
}

func (c *console) listsShow(ctx *cli.Context) error {
	paths, err := arguments(ctx, 1, unlimited)
	if err != nil {
		return err
	}
	at := time.Now()
	if ctx.IsSet("at") {
		if at, err = parseTime("at", ctx.String("at")); err != nil {
			return err
		}
	}
	signers, err := listSigners(ctx)
	if err != nil {
		return err
	}
	set, err := lists.Load(files.Disk, paths, signers)
	if err != nil {
		return err
	}
	counts := map[lists.Standing]int{}
	for _, l := range set.Lists {
		counts[l.Standing]++
		if c.json {
			sayJSON(c, shownListOf(l, at))
		} else {
			c.printList(l, shownListOf(l, at))
		}
	}
	for _, path := range set.Skipped {
		c.note(path + ": skipped, as it is not a trusted list")
	}
	c.summarise(countLine("list", counts, lists.Authentic, lists.Superseded, lists.UnknownSigner, lists.BadSignature, lists.Unreadable))
	return nil
}

func shownListOf(l *lists.List, at time.Time) shownList {
	shown := shownList{
		File: l.File, Territory: l.Territory, Operator: l.Operator, OfLists: l.OfLists, Version: l.Version, Sequence: l.Sequence,
		Issued: l.Issued, NextUpdate: l.NextUpdate, Standing: l.Standing, Stale: l.StaleAt(at) == l, Services: []shownService{},
	}
	if l.Problem != nil {
		shown.Problem = l.Problem.Error() + errorRemedy(l.Problem)
	}
	if l.Signer != nil {
		shown.Signer = l.Signer.Subject.String()
		shown.Fingerprint = lists.Fingerprint(l.Signer)
	}
	for _, err := range l.Omitted {
		shown.Omitted = append(shown.Omitted, err.Error())
	}
	for _, s := range l.Services {
		status := s.At(at)
		counts := l.Standing == lists.Authentic
		service := shownService{s.Provider, s.Name, status.Type, status.Status, status.From, counts && status.Good, counts && status.Qualified, []string{}}
		certificates, omitted := s.Parsed()
		for _, certificate := range certificates {
			service.Certificates = append(service.Certificates, lists.Fingerprint(certificate))
		}
		for _, err := range omitted {
			shown.Omitted = append(shown.Omitted, err.Error())
		}
		shown.Services = append(shown.Services, service)
	}
	return shown
}

func (c *console) printList(l *lists.List, shown shownList) {
	if l.Signer == nil {
		c.say(fmt.Sprintf("%s: %s", l.Standing, l.File))
	} else {
		next := "closed"
		if shown.Stale {
			next = "stale since " + l.NextUpdate.Format(time.DateOnly)
		} else if !l.NextUpdate.IsZero() {
			next = "next update " + l.NextUpdate.Format(time.DateOnly)
		}
		c.say(fmt.Sprintf("%s: %s of %s, %s (%s)", l.Standing, l, l.Issued.Format(time.DateOnly), next, l.File))
	}
	if l.Problem != nil {
		c.say("  it gives no anchors: " + shown.Problem)
	}
	for _, omitted := range shown.Omitted {
		c.say("  warning: " + omitted)
	}
	for _, s := range shown.Services {
		status := "no status yet"
		if s.Status != "" {
			status = fmt.Sprintf("%s %s since %s", s.Type, s.Status, s.Since.Format(time.DateOnly))
		}
		c.say(fmt.Sprintf("  %s: %s (%s)", status, cmp.Or(s.Name, "no name"), s.Provider))
	}
}
