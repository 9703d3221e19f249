package audit

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/erskit/erskit/internal/table/utc"
)

var columns = []string{
	"record", "kind", "command", "outcome", "counterpart", "existedAt", "renewBy", "renewKind",
	"qualified", "authorities", "hashes", "code", "message", "warnings", "destinationHolds",
}

const listSeparator = " | "

func (r *Row) cells() []string {
	var existedAt, renewBy, qualified, code, destinationHolds string
	message := r.Reason
	if r.ExistedAt != nil {
		existedAt = utc.Format(*r.ExistedAt)
	}
	if !r.RenewBy.IsZero() {
		renewBy = utc.Format(r.RenewBy)
	}
	if r.Hashes != nil {
		qualified = map[bool]string{true: "yes", false: "no"}[r.Qualified]
	}
	if r.Grade() != Good {
		code, message = r.explanation()
	}
	if r.RecordsOnly {
		destinationHolds = "records alone"
	}
	var warnings []string
	for _, f := range r.Warnings() {
		warnings = append(warnings, f.Code)
	}
	name := r.Path
	if r.Activity != Pull { // there it is an ID
		name = pathCell(name)
	}
	return []string{
		name, string(r.Kind), string(r.Activity), r.Outcome, pathCell(r.Counterpart), existedAt, renewBy, string(r.RenewKind),
		qualified, strings.Join(r.Authorities, listSeparator), strings.Join(r.Hashes, listSeparator), code, message, strings.Join(warnings, listSeparator),
		destinationHolds,
	}
}

// notText reports whether a spreadsheet could take text for a formula or a number.
func notText(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	_, err := strconv.ParseFloat(text, 64)
	isFormula := strings.ContainsRune("=+-@＝＋－＠", first) || unicode.IsSpace(first)
	return isFormula || err == nil
}

// pathCell puts ./ before a name that a spreadsheet would not show as it is. It is still the same file.
func pathCell(path string) string {
	couldBeDate := path != "" && !strings.ContainsAny(path, `/\`) && !strings.ContainsFunc(path, unicode.IsLetter)
	if notText(path) || couldBeDate {
		return "./" + path
	}
	return path
}

// appendLine adds a line of RFC 4180. A cell is quoted also if it holds one of
// the separators that spreadsheets use in other locales.
func appendLine(line []byte, cells []string, separator byte) []byte {
	for i, cell := range cells {
		if i > 0 {
			line = append(line, separator)
		}
		if cell = spelledOut(cell); notText(cell) {
			cell = "'" + cell
		}
		if strings.ContainsAny(cell, ",;\"\t\r\n") {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		line = append(line, cell...)
	}
	return append(line, '\n')
}

// spelledOut writes as \xNN each byte that is not UTF-8, or that could drive a terminal.
func spelledOut(text string) string {
	unsafe := func(r rune) bool { return r == utf8.RuneError || unicode.IsControl(r) && r != '\n' && r != '\t' }
	if !strings.ContainsFunc(text, unsafe) {
		return text
	}
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if !unsafe(r) {
			out.WriteRune(r)
		} else {
			for _, b := range []byte(text[:size]) {
				fmt.Fprintf(&out, `\x%02x`, b)
			}
		}
		text = text[size:]
	}
	return out.String()
}
