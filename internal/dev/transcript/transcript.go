// Package transcript turns a page of the manual into a script, and compares what
// that prints with what the page shows.
package transcript

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

// block matches commands, any mark before them, and the output shown right after.
var block = regexp.MustCompile("(?s)(<!-- slow -->\n)?```sh\n(.*?)```\n(?:\n```text\n(.*?)```\n)?")

const endOfBlock = "-- end of block --\n"

// Transcript is the sh blocks of a page.
type Transcript struct {
	// Script runs the blocks in order. Its variable slow is empty but in a block that is marked so.
	Script string
	// Blocks are the commands of each block, as the page has them.
	Blocks []string
	shown  []string
}

// Of reads a page. It leaves out the blocks marked slow, unless withSlow is set.
func Of(page string, withSlow bool) (all Transcript) {
	for _, b := range block.FindAllStringSubmatch(page, -1) {
		if b[1] == "" || withSlow {
			all.Script += fmt.Sprintf("slow=%q\n%secho\necho -n '%s'\n", strings.Trim(b[1], "<!-> \n"), b[2], endOfBlock)
			all.Blocks = append(all.Blocks, b[2])
			all.shown = append(all.shown, b[3])
		}
	}
	return all
}

// Check looks for each line of a text block in the output of the commands before
// it. "…" stands for any text.
func (all Transcript) Check(t testing.TB, output string) {
	t.Helper()
	outputs := strings.Split(output, endOfBlock)
	for i, lines := range all.shown {
		for line := range strings.Lines(lines) {
			pattern := strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(line)), "…", ".*")
			if !regexp.MustCompile(`(?m)^\s*` + pattern + `\s*$`).MatchString(outputs[i]) {
				t.Errorf("the page shows %q, but the output is:\n%.2000s", line, outputs[i])
			}
		}
	}
}
