package c14n_test

import (
	"math/rand/v2"
	"strings"
)

// generator writes well-formed documents from a small vocabulary, so that
// prefixes and namespaces collide often.
type generator struct {
	*rand.Rand
	strings.Builder
}

func randomDocuments(n int) []string {
	g := generator{Rand: rand.New(rand.NewPCG(4998, 6283))}
	docs := make([]string, n)
	for i := range docs {
		g.Reset()
		g.WriteString(g.pick("", "<?xml version='1.0'?>", "\uFEFF"))
		g.WriteString(g.some(3, "\r\n", "<!--c-->", "<?p d?>"))
		g.element(0, []string{""})
		g.WriteString(g.some(3, " ", "<!--c-->", "<?p?>"))
		docs[i] = g.String()
	}
	return docs
}

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g *generator) some(most int, choices ...string) (s string) {
	for range g.IntN(most + 1) {
		s += g.pick(choices...)
	}
	return s
}

func (g *generator) characters() string {
	return g.some(5, "x", " ", "\t", "\n", "\r", "\r\n", "é", "\U0001F600", ">", "] ", `"`,
		"&amp;", "&lt;", "&apos;", "&#9;", "&#10;", "&#xD;", "&#x20AC;")
}

// element writes an element that may use the given prefixes, each with its colon.
func (g *generator) element(depth int, prefixes []string) {
	var attrs []string
	for _, prefix := range []string{"p", "q", "r"} {
		if g.IntN(4) == 0 {
			attrs = append(attrs, "xmlns:"+prefix+"='"+g.pick("a:1", "u:1", "u:2")+"'")
			prefixes = append(prefixes, prefix+":")
		}
	}
	if g.IntN(3) == 0 {
		attrs = append(attrs, "xmlns='"+g.pick("", "u:1", "u:2")+"'")
	}
	if g.IntN(6) == 0 {
		attrs = append(attrs, "xml:lang='en'")
	}
	for _, local := range []string{"a", "B", "ä"} {
		if g.IntN(3) == 0 {
			attrs = append(attrs, g.pick(prefixes...)+local+g.pick("=", " = ")+"'"+g.characters()+"'")
		}
	}
	name := g.pick(prefixes...) + g.pick("e", "f", "é")
	g.WriteString("<" + name)
	for _, i := range g.Perm(len(attrs)) {
		g.WriteString(g.pick(" ", "\r\n\t") + attrs[i])
	}
	if depth == 4 || depth > 0 && g.IntN(4) == 0 {
		g.WriteString(g.pick("/>", " />"))
		return
	}
	g.WriteString(">")
	for range 1 + g.IntN(3) {
		g.WriteString(g.characters())
		g.WriteString(g.pick("", "", "<!--"+g.characters()+"-->", "<?p "+g.characters()+"?>", "<![CDATA["+g.characters()+"]]>"))
		g.element(depth+1, prefixes)
	}
	g.WriteString("</" + name + g.pick(">", "\n>"))
}
