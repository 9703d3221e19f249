package main

import (
	"fmt"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/verify"
)

func inspectCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:        "inspect",
		Usage:       "show what a record, a container or a time-stamp holds, without judging it",
		ArgsUsage:   "RECORD|CONTAINER|TOKEN [DATA...]",
		Description: examples("Shows chains, times, authorities, algorithms, attributes and any source record.\nDATA only supplies the files that a container refers to.", "erskit inspect contract.txt.ers"),
		Flags:       []cli.Flag{jsonFlag()},
		Action:      c.inspect,
	}
}

func (c *console) inspect(ctx *cli.Context) error {
	args, err := arguments(ctx, 1, unlimited)
	if err != nil {
		return err
	}
	in, err := c.input(ctx, args[0], args[1:]...)
	if err != nil {
		return err
	}
	description, err := erskit.Inspect(in)
	if err != nil {
		return err
	}
	description.Record = args[0]
	if c.json {
		sayJSON(c, description)
		return nil
	}
	c.sayTree(recordNode(args[0], description), "", "")
	return nil
}

// node is a line of the tree, with those below it.
type node struct {
	text     string
	children []node
}

func (n *node) add(text string) { n.children = append(n.children, node{text: text}) }

func (c *console) sayTree(n node, first, rest string) {
	c.say(first + n.text)
	for i, child := range n.children {
		if i < len(n.children)-1 {
			c.sayTree(child, rest+"├─ ", rest+"│  ")
		} else {
			c.sayTree(child, rest+"└─ ", rest+"   ")
		}
	}
}

var syntaxNames = map[string]string{"asn1": "ASN.1 evidence record (RFC 4998)", "xml": "XML evidence record (RFC 6283)"}

const uncoveredLabel = "not protected by any record or time-stamp"

// names lists the first few of what may be thousands.
func (n *node) names(label string, names []string) {
	const most = 20
	if len(names) > most {
		names = append(names[:most:most], fmt.Sprintf("and %d more", len(names)-most))
	}
	if len(names) > 0 {
		n.add(label + ": " + strings.Join(names, ", "))
	}
}

func containerNode(title string, d *verify.Description) node {
	n := node{text: fmt.Sprintf("%s: %s; no signature in it is judged", title, d.Container)}
	if d.Syntax == string(container.CMS) {
		n.text = fmt.Sprintf("%s: CMS %s; the signature or encryption itself is not judged", title, d.Container)
	}
	if d.Detached {
		n.add("the content is detached")
	}
	n.names("problem", d.Problems)
	for _, e := range d.Embedded {
		n.children = append(n.children, embeddedNode(e, d.Syntax == string(container.CMS)))
	}
	n.names(uncoveredLabel, d.Uncovered)
	return n
}

func embeddedNode(e *verify.Description, inCMS bool) node {
	title := e.Record
	kind := "internal"
	if e.Detached {
		kind = "external"
	}
	if inCMS {
		title += fmt.Sprintf(" (%s, signer %d, layer %d)", kind, e.Signer, e.Layer)
	}
	n := node{text: title + ": no record that can be read"}
	if e.Syntax != "" {
		n = recordNode(title, e)
	}
	n.names("covers", e.Objects)
	n.names("covers, but not at hand", e.Missing)
	n.names("problem", e.Problems)
	if e.Frozen != "" {
		n.add("frozen: " + e.Frozen)
	}
	return n
}

func recordNode(title string, d *verify.Description) node {
	switch {
	case d.Container != "":
		return containerNode(title, d)
	case d.Syntax == holder.SyntaxTimeStamp:
		return node{title + ": RFC 3161 time-stamp, outside any record", []node{stampNode(d.Chains[0].TimeStamps[0])}}
	}
	n := node{text: fmt.Sprintf("%s: %s, version %s", title, syntaxNames[d.Syntax], d.Version)}
	if d.Encryption != nil {
		n.add("encryption information: " + d.Encryption.String())
	}
	for _, a := range d.Attributes {
		n.add(a.String())
	}
	for i, chain := range d.Chains {
		branch := node{text: strings.TrimSuffix(fmt.Sprintf("chain %d: %s, %s", i+1, chain.Hash, chain.Canonicalization), ", ")}
		for _, stamp := range chain.TimeStamps {
			branch.children = append(branch.children, stampNode(stamp))
		}
		n.children = append(n.children, branch)
	}
	if d.Source != nil {
		n.children = append(n.children, recordNode(d.Method+" source", d.Source))
	}
	return n
}

func stampNode(s verify.StampDescription) node {
	n := node{text: "time-stamp " + s.Place}
	if s.Problem != "" {
		n.add("problem: " + s.Problem)
	}
	if s.Authority != "" {
		n.add("authority: " + s.Authority)
		n.add("certificate expires: " + s.CertificateExpires.Format(time.RFC3339))
	}
	if !s.Time.IsZero() {
		n.text += ": " + s.Time.Format(time.RFC3339Nano)
		n.add("signature: " + s.Signature)
		n.add("imprint: " + s.Imprint)
		n.add(fmt.Sprintf("in the token: %s, %s, %s", plural(s.Certificates, "certificate"), plural(s.CRLs, "CRL"), plural(s.OCSPResponses, "OCSP response")))
	}
	if len(s.Lists) > 0 {
		n.add(fmt.Sprintf("hash tree: %s, of lengths %v", plural(len(s.Lists), "list"), s.Lists))
	} else {
		n.add("no hash tree")
	}
	for _, a := range s.Attributes {
		n.add(a.String())
	}
	return n
}
