package xmlread

import (
	"fmt"
	"strings"
)

// begin settles the encoding and reads the XML declaration, if there is one.
func (r *Reader) begin() error {
	if err := r.in.detectCharset(); err != nil {
		return err
	}
	const opening = "<?xml"
	if !r.need(len(opening)+1) || !IsSpace(r.buf[len(opening)]) || !r.accept(opening) {
		return nil
	}
	encoding, err := r.declaration()
	// What the first bytes prove outranks the declaration, which editors do not update.
	if err != nil || encoding == "" || r.in.bomLength > 0 || !r.in.charset.isUTF8() {
		return err
	}
	declared, known := declaredCharset(encoding, r.tables)
	switch {
	case !known:
		return r.unsupported(fmt.Sprintf("unknown encoding %.40q; convert the file to UTF-8", encoding))
	case declared.isUTF8():
		return nil
	case declared.order != nil:
		return &SyntaxError{Line: r.line(), Msg: "the XML declaration says " + encoding + ", but the file is not saved in it"}
	}
	err = r.in.decodeFrom(r.pos, declared)
	r.buf = r.in.window[:r.in.legal]
	return err
}

// declaration reads the rest of production 23 and returns the encoding it names.
func (r *Reader) declaration() (encoding string, err error) {
	if err := r.bufferMarkup(&tagStops); err != nil {
		return "", err
	}
	spaced := r.skipSpace()
	for _, field := range [...]struct {
		name  string
		valid func(string) bool
	}{{"version", isVersion}, {"encoding", isEncodingName}, {"standalone", isYesOrNo}} {
		if !spaced || r.peek() != field.name[0] || !r.accept(field.name) {
			if field.name == "version" {
				return "", r.expected("the version in the XML declaration")
			}
			continue
		}
		if !r.equals() {
			return "", r.expected("'=' after " + field.name)
		}
		value, err := r.literal("a value")
		switch {
		case err != nil:
			return "", err
		case !field.valid(value):
			return "", r.malformed(fmt.Sprintf("the XML declaration has the invalid %s %.40q", field.name, value))
		case field.name == "version" && value != "1.0":
			return "", r.unsupported(fmt.Sprintf("version %.40s; only XML 1.0 has a canonical form", value))
		case field.name == "encoding":
			encoding = value
		}
		spaced = r.skipSpace()
	}
	if !r.accept("?>") {
		return "", r.expected("'?>' to end the XML declaration")
	}
	return encoding, nil
}

func consistsOf(s, alphabet string) bool { return strings.Trim(s, alphabet) == "" }

func isVersion(s string) bool {
	minor, found := strings.CutPrefix(s, "1.")
	return found && minor != "" && consistsOf(minor, digits)
}

func isEncodingName(s string) bool {
	return s != "" && consistsOf(s[:1], letters) && consistsOf(s, letters+digits+"._-")
}

func isYesOrNo(s string) bool { return s == "yes" || s == "no" }
