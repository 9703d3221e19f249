package main

import (
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

// helpSource returns the help of the command with those names below erskit.
type helpSource func(command []string) (string, error)

func helpOf(binary string) helpSource {
	return func(command []string) (string, error) {
		text, err := exec.Command(binary, append(slices.Clone(command), "--help")...).Output()
		return string(text), err
	}
}

// manPages returns a page for the command and for each one below it, such as
// erskit-cms-extract.1.
func manPages(version string, help helpSource, command ...string) ([]member, error) {
	text, err := help(command)
	if err != nil {
		return nil, fmt.Errorf("the help of %s: %w", pageName(command), err)
	}
	page := manPage{command: command}
	page.line(`.TH "` + roff(strings.ToUpper(pageName(command))) + `" 1 "" "erskit ` + roff(version) + `" "erskit manual"`)
	page.line(".nh\n.ad l") // a flag must not be split across lines
	for _, s := range sections(text) {
		page.section(s)
	}
	page.seeAlso()
	pages := []member{{"man/man1/" + pageName(command) + ".1", 0o644, []byte(page.String())}}
	for _, name := range page.subcommands {
		below, err := manPages(version, help, append(slices.Clone(command), name)...)
		if err != nil {
			return nil, err
		}
		pages = append(pages, below...)
	}
	return pages, nil
}

func pageName(command []string) string {
	return strings.Join(append([]string{"erskit"}, command...), "-")
}

// section is a heading of the help, with its lines less their common indent.
type section struct {
	heading string
	lines   []string
}

var helpHeading = regexp.MustCompile(`^([A-Z][A-Z ]*):$`)

func sections(help string) (all []section) {
	for line := range strings.Lines(help) {
		line = strings.TrimRight(line, " \r\n")
		if heading := helpHeading.FindStringSubmatch(line); heading != nil {
			all = append(all, section{heading: heading[1]})
		} else if len(all) > 0 {
			last := &all[len(all)-1]
			last.lines = append(last.lines, strings.TrimPrefix(line, "   "))
		}
	}
	return all
}

type manPage struct {
	strings.Builder
	command, subcommands []string
}

func (p *manPage) line(text string) { p.WriteString(text + "\n") }

func (p *manPage) section(s section) {
	switch s.heading {
	case "NAME":
		_, summary, _ := strings.Cut(strings.Join(s.lines, " "), " - ")
		p.line(".SH NAME\n" + roff(pageName(p.command)+" - "+strings.TrimSpace(summary)))
	case "USAGE":
		p.line(".SH SYNOPSIS")
		p.prose(s.lines)
	case "VERSION": // the foot of the page has it
	case "COMMANDS", "OPTIONS", "GLOBAL OPTIONS":
		p.line(".SH " + s.heading)
		p.table(s)
	default:
		p.line(".SH " + s.heading)
		p.prose(s.lines)
	}
}

// prose fills paragraphs, and keeps indented lines as they are.
func (p *manPage) prose(lines []string) {
	for _, line := range strings.Split(strings.Trim(strings.Join(lines, "\n"), "\n"), "\n") {
		switch {
		case line == "":
			p.line(".PP")
		case line[0] == ' ':
			p.line(".nf\n" + roff(line) + "\n.fi")
		default:
			p.line(roff(line))
		}
	}
}

// table sets commands or flags. Two spaces or more part each from its meaning.
func (p *manPage) table(s section) {
	for _, line := range s.lines {
		term, meaning, isRow := strings.Cut(strings.TrimSpace(line), "  ")
		switch {
		case term == "":
		case !isRow && term[0] != '-':
			p.line(".SS " + roff(strings.TrimSuffix(term, ":")))
		default:
			p.line(".TP\n" + bold(term) + "\n" + roff(strings.TrimSpace(meaning)))
			if name, _, _ := strings.Cut(term, ","); s.heading == "COMMANDS" && name != "help" {
				p.subcommands = append(p.subcommands, name)
			}
		}
	}
}

func (p *manPage) seeAlso() {
	var related []string
	for i := range p.command {
		related = append(related, pageName(p.command[:i]))
	}
	for _, name := range p.subcommands {
		related = append(related, pageName(p.command)+"-"+name)
	}
	for i, name := range related {
		related[i] = bold(name) + "(1)"
	}
	p.line(".SH SEE ALSO\n" + strings.Join(related, ",\n"))
}

func bold(text string) string { return `\fB` + roff(text) + `\fR` }

// roff keeps text from being taken for requests or escapes, and its quotes and
// hyphens as they must be typed.
func roff(text string) string {
	var out strings.Builder
	if strings.HasPrefix(text, ".") {
		out.WriteString(`\&`)
	}
	for _, r := range text {
		switch escape, special := roffEscapes[r]; {
		case special:
			out.WriteString(escape)
		case r > '~':
			fmt.Fprintf(&out, `\[u%04X]`, r)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

var roffEscapes = map[rune]string{'\\': `\e`, '-': `\-`, '\'': `\(aq`, '"': `\(dq`, '`': `\(ga`, '~': `\(ti`, '^': `\(ha`}
