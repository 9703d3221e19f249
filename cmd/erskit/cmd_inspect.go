package main

import (
	"fmt"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/erskit/erskit/verify"
)

func inspectCommand(c *console) *cli.Command {
	return &cli.Command{
		Name:        "inspect",
		Usage:       "show what a record holds, without judging it",
		ArgsUsage:   "RECORD|CMS",
		Description: examples("Shows chains, times, authorities, algorithms, attributes and any source record.", "erskit inspect contract.txt.ers"),
		Flags:       []cli.Flag{jsonFlag()},
		Action:      c.inspect,
	}
}

func (c *console) inspect(ctx *cli.Context) error {
	args, err := arguments(ctx, 1, 1)
	if err != nil {
		return err
	}
	description, err := describeFile(args[0])
	if err != nil {
		return named(args[0], err)
	}
	if description.Record = args[0]; c.json {
		sayJSON(c, description)
		return nil
	}
	c.sayTree(recordNode(args[0], description), "", "")
	return nil
}

func describeFile(path string) (*verify.Description, error) {
	in, err := readInput(path)
	if err != nil {
		return nil, err
	}
	defer in.close()
	if in.container != nil {
		return verify.DescribeCMS(in.container)
	}
	return verify.Describe(in.record)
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

func containerNode(title string, d *verify.Description) node {
	n := node{text: fmt.Sprintf("%s: CMS %s; the signature or encryption itself is not judged", title, d.Container)}
	if d.Detached {
		n.add("the content is detached")
	}
	for i, e := range d.Embedded {
		kind := "internal"
		if e.Detached {
			kind = "external"
		}
		n.children = append(n.children, recordNode(fmt.Sprintf("record %d (%s, signer %d, layer %d)", i+1, kind, e.Signer, e.Layer), e))
	}
	return n
}

func recordNode(title string, d *verify.Description) node {
	if d.Container != "" {
		return containerNode(title, d)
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
