package conformance

import (
	"errors"
	"unicode"
)

// splitWords knows quotes but no backslash, which Windows needs in paths.
func splitWords(command string) (words []string, err error) {
	var quote rune
	inWord := false
	for _, r := range command {
		if quote == 0 && unicode.IsSpace(r) {
			inWord = false
			continue
		}
		if !inWord {
			words = append(words, "")
			inWord = true
		}
		switch {
		case quote == 0 && (r == '"' || r == '\''):
			quote = r
		case quote != 0 && r == quote:
			quote = 0
		default:
			words[len(words)-1] += string(r)
		}
	}
	switch {
	case quote != 0:
		return nil, errors.New("a quote is not closed")
	case words == nil:
		return nil, errors.New("it is empty")
	}
	return words, nil
}
