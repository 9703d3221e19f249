package c14n

import "strings"

// uriReference holds the components of RFC 3986 with their delimiters, so that
// an empty one differs from an absent one. net/url would re-escape them.
type uriReference struct{ scheme, authority, path, query string }

// schemeLength returns the length of the scheme and its colon, or 0 if uri has none.
func schemeLength(uri string) int {
	for i := range len(uri) {
		c := uri[i]
		if c == ':' && i > 0 {
			return i + 1
		}
		isLetter := 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
		mayFollow := '0' <= c && c <= '9' || c == '+' || c == '-' || c == '.'
		if !isLetter && (i == 0 || !mayFollow) {
			break
		}
	}
	return 0
}

// splitURI drops the fragment.
func splitURI(s string) (u uriReference) {
	s, _, _ = strings.Cut(s, "#")
	if i := strings.IndexByte(s, '?'); i >= 0 {
		u.query = s[i:]
		s = s[:i]
	}
	n := schemeLength(s)
	u.scheme = s[:n]
	u.path = s[n:]
	if rest, found := strings.CutPrefix(u.path, "//"); found {
		host, _, _ := strings.Cut(rest, "/")
		u.authority = "//" + host
		u.path = rest[len(host):]
	}
	return u
}

// joinURIReferences is RFC 3986 section 5.2 as modified by Canonical XML 1.1
// section 2.4, so that the base may itself be relative.
func joinURIReferences(base, reference string) string {
	b := splitURI(base)
	t := splitURI(reference)
	if b.path == ".." || strings.HasSuffix(b.path, "/..") {
		b.path += "/"
	}
	samePlace := t.scheme == "" && t.authority == ""
	switch {
	case samePlace && t.path == "":
		if t.query == "" {
			t.query = b.query
		}
		return b.scheme + b.authority + b.path + t.query
	case !samePlace || t.path[0] == '/':
	case b.authority != "" && b.path == "":
		t.path = "/" + t.path
	default:
		t.path = b.path[:strings.LastIndexByte(b.path, '/')+1] + t.path
	}
	if samePlace {
		t.authority = b.authority
	}
	if t.scheme == "" {
		t.scheme = b.scheme
	}
	return t.scheme + t.authority + removeDotSegments(t.path) + t.query
}

// removeDotSegments keeps the leading "../" of a relative path, merges runs of
// slashes, and ends a trailing ".." with a slash.
func removeDotSegments(path string) string {
	absolute := strings.HasPrefix(path, "/")
	var kept []string
	var isDirectory bool
	for segment := range strings.SplitSeq(path, "/") {
		isDirectory = segment == "" || segment == "." || segment == ".."
		switch last := len(kept) - 1; {
		case !isDirectory:
			kept = append(kept, segment)
		case segment != "..":
		case last >= 0 && kept[last] != "..":
			kept = kept[:last]
		case !absolute:
			kept = append(kept, segment)
		}
	}
	result := strings.Join(kept, "/")
	if isDirectory && result != "" {
		result += "/"
	}
	if absolute {
		return "/" + result
	}
	return result
}
