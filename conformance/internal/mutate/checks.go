package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strings"
)

// check is a piece of source that can be switched off, by putting it between
// before and after. Both may call mutantIs(%d).
type check struct {
	name          string // file, function and source text, which outlast edits elsewhere
	number        int    // of its switch
	start, end    int
	before, after string
}

// reporters are the methods that record a finding or make a parser fail.
var reporters = []string{"add", "note", "offer", "dialect", "Fail", "fail", "failAt", "End", "end"}

// finder collects the checks of one file.
type finder struct {
	target
	source   []byte
	function string
	checks   []check
}

// findChecks numbers them from first.
func findChecks(t target, source []byte, first int) ([]check, error) {
	file, err := parser.ParseFile(token.NewFileSet(), t.file, source, 0)
	if err != nil {
		return nil, err
	}
	f := finder{target: t, source: source}
	for _, declaration := range file.Decls {
		if function, ok := declaration.(*ast.FuncDecl); ok && t.covers(function.Name.Name) {
			f.function = function.Name.Name
			f.walk(function.Type, function.Body)
		}
	}
	for i := range f.checks {
		f.checks[i].number = first + i
	}
	return f.checks, nil
}

func (f *finder) text(n ast.Node) string {
	return strings.Join(strings.Fields(string(f.source[n.Pos()-1:n.End()-1])), " ")
}

func (f *finder) add(verb string, n ast.Node, before, after string) {
	base := fmt.Sprintf("%s %s: %s %.70s", f.file, f.function, verb, f.text(n))
	base = strings.TrimSpace(base)
	name := base
	for count := 2; slices.ContainsFunc(f.checks, func(c check) bool { return c.name == name }); count++ {
		name = fmt.Sprintf("%s #%d", base, count)
	}
	f.checks = append(f.checks, check{name: name, start: int(n.Pos()) - 1, end: int(n.End()) - 1, before: before, after: after})
}

func (f *finder) walk(signature *ast.FuncType, body *ast.BlockStmt) {
	isPredicate := signature.Results.NumFields() == 1 && f.text(signature.Results.List[0].Type) == "bool"
	ast.Inspect(body, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			f.walk(n.Type, n.Body)
			return false
		case *ast.ExprStmt:
			f.skip(n.X)
		case *ast.DeferStmt:
			f.skip(n.Call)
		case *ast.IfStmt:
			f.guard(n.Cond, n.Body.List)
		case *ast.SwitchStmt:
			for _, statement := range n.Body.List {
				if clause := statement.(*ast.CaseClause); n.Tag == nil && len(clause.List) == 1 {
					f.guard(clause.List[0], clause.Body)
				}
			}
		case *ast.ReturnStmt:
			if isPredicate && len(n.Results) == 1 {
				f.demand(n.Results[0])
			}
		case *ast.AssignStmt:
			for _, value := range n.Rhs {
				compound := len(operands(value, token.LAND, token.LOR)) > 1
				setsGood := len(n.Lhs) == 1 && f.text(n.Lhs[0]) == "good"
				if compound || setsGood {
					f.demand(value)
				}
			}
		}
		return true
	})
}

// boundsWork reports a resource limit, which is erskit's own and no RFC's.
func (f *finder) boundsWork(n ast.Node) bool {
	return f.mentions(n, "limits.", ".tally.", "Spend(", "spend(", "GiveUp(", "giveUp(", "work.Err(")
}

func (f *finder) mentions(n ast.Node, marks ...string) bool {
	text := f.text(n)
	return slices.ContainsFunc(marks, func(mark string) bool { return strings.Contains(text, mark) })
}

func (f *finder) reports(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.ExprStmt:
		return f.reports(n.X)
	case *ast.CallExpr:
		method, ok := n.Fun.(*ast.SelectorExpr)
		return ok && slices.Contains(reporters, method.Sel.Name) && !f.boundsWork(n)
	}
	return false
}

func (f *finder) skip(call ast.Expr) {
	if f.reports(call) {
		f.add("skip", call, "func() { if !mutantIs(%d) { ", " } }()")
	}
}

// refuses reports a statement that makes an error or passes over a candidate.
// One that only hands on err is no check of its own.
func (f *finder) refuses(statement ast.Stmt) bool {
	switch statement.(type) {
	case *ast.ReturnStmt, *ast.AssignStmt, *ast.BranchStmt:
		if f.text(statement) == "continue" {
			return true
		}
		handsOn := f.mentions(statement, "r.Err())", `%w", err)`, `%w", e.Name, err)`)
		makesError := f.mentions(statement, "errors.New(", "fmt.Errorf(", "refuse(", " Err", " err != nil", "SignatureAlgorithm{OID:",
			"Found(", "malformed(", "unclear(", "duplicateID(", "disagree", "errSurplus", "errNotBase64")
		return makesError && !handsOn && !f.boundsWork(statement)
	}
	return false
}

// guard makes each reason for a refusal false in turn. A lone reason for a
// report is left out, since skipping the report does the same.
func (f *finder) guard(condition ast.Expr, body []ast.Stmt) {
	reasons := operands(condition, token.LOR)
	reported := slices.ContainsFunc(body, func(s ast.Stmt) bool { return f.reports(s) })
	if f.everyBranch || slices.ContainsFunc(body, f.refuses) || reported && len(reasons) > 1 {
		for _, reason := range reasons {
			if !f.boundsWork(reason) {
				f.add("never", reason, "((", ") && !mutantIs(%d))")
			}
		}
	}
}

// demand makes each part of a condition true in turn.
func (f *finder) demand(condition ast.Expr) {
	for _, part := range operands(condition, token.LAND, token.LOR) {
		if f.text(part) != "true" && !f.boundsWork(part) {
			f.add("always", part, "((", ") || mutantIs(%d))")
		}
	}
}

func operands(e ast.Expr, operators ...token.Token) []ast.Expr {
	if binary, ok := ast.Unparen(e).(*ast.BinaryExpr); ok && slices.Contains(operators, binary.Op) {
		return append(operands(binary.X, operators...), operands(binary.Y, operators...)...)
	}
	return []ast.Expr{e}
}

// withSwitches returns the source with a switch on each check.
func withSwitches(source []byte, checks []check) []byte {
	opening := map[int]string{}
	closing := map[int]string{}
	outermostFirst := make([]int, len(checks))
	for i := range outermostFirst {
		outermostFirst[i] = i
	}
	slices.SortStableFunc(outermostFirst, func(a, b int) int { return checks[b].end - checks[b].start - (checks[a].end - checks[a].start) })
	for _, i := range outermostFirst {
		number := strings.NewReplacer("%d", fmt.Sprint(checks[i].number))
		c := checks[i]
		opening[c.start] += number.Replace(c.before)
		closing[c.end] = number.Replace(c.after) + closing[c.end]
	}
	var out []byte
	for offset, b := range source {
		out = append(append(out, closing[offset]+opening[offset]...), b)
	}
	return out
}
