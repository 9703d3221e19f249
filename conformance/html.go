package conformance

import (
	"embed"
	"html/template"
	"io"
)

//go:embed pages
var pages embed.FS

func writePage[Page any](w io.Writer, name string, page Page) error {
	layout, err := template.New(name).Funcs(template.FuncMap{"score": AreaCount.score}).ParseFS(pages, "pages/*")
	if err != nil {
		return err
	}
	return layout.Execute(w, page)
}

type reportPage struct {
	*Report
	Sections    []section
	AnyUnproven bool
}

type section struct {
	Title   string
	Outcome Outcome
	Open    bool
	Results []Result
}

// WriteHTML writes the report as one self-contained page.
func (r *Report) WriteHTML(w io.Writer) error {
	p := reportPage{Report: r, AnyUnproven: len(r.ofKind(Unproven)) > 0}
	for _, h := range headings {
		if h.kind == Unproven {
			h.outcome = Skip // it is not to look like a pass
		}
		if results := r.ofKind(h.kind); len(results) > 0 {
			p.Sections = append(p.Sections, section{h.title, h.outcome, h.outcome != Skip && h.kind != "", results})
		}
	}
	return writePage(w, "report.html", p)
}

type comparisonPage struct {
	Reports Comparison
	Areas   []comparedArea
}

// WriteHTML writes one self-contained page: the counts of each area, and below
// them each vector that some implementation did not pass.
func (c Comparison) WriteHTML(w io.Writer) error {
	return writePage(w, "comparison.html", comparisonPage{c, c.areas()})
}
