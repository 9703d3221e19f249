package lists_test

import (
	"slices"
	"strings"
	"testing"
)

func TestUpdateFollowsPivots(t *testing.T) {
	p := newPublisher(t)
	head := p.ofLists(9, third, "7.xml", "6.xml")
	head.Information = append(head.Information, "https://eur-lex.europa.eu/eli/C/2026/1944/oj", p.url+"before-the-notice.xml")
	p.put("EU", head.Sign(third))
	p.put("7.xml", p.ofLists(7, third).Sign(second))
	p.refuses("HTTP 404", "EU failed", "7.xml failed", "6.xml failed")
	if slices.Contains(p.asked, "DE") {
		t.Error("a list of lists was followed before it was authentic")
	}
	p.put("6.xml", p.ofLists(6, second).Sign(first))
	p.update("EU new", "7.xml new", "6.xml new", "DE new", "FR new")
	p.wantStandings("authentic authentic authentic superseded superseded")
	p.update("EU unchanged", "DE unchanged", "FR unchanged")

	// A retired key signs no later list, and cannot give the past another turn.
	p.put("EU", p.ofLists(10, first).Sign(first))
	p.refuses("not trusted", "EU kept")
	p.put("6.xml", p.ofLists(6, stranger).Sign(first))
	p.put("EU", p.ofLists(10, stranger, "6.xml").Sign(stranger))
	p.refuses("not trusted", "EU kept")
}

func TestUpdateFollowsLaterPivots(t *testing.T) {
	p := newPublisher(t)
	p.update("EU new", "DE new", "FR new")
	p.put("6.xml", p.ofLists(6, second).Sign(first))
	p.put("7.xml", national("DE", 7).Sign(first))
	p.put("EU", p.ofLists(8, third, "7.xml", "6.xml").Sign(second))
	p.update("EU updated", "6.xml new", "7.xml failed", "DE unchanged", "FR unchanged")
	p.wantStandings("authentic authentic authentic superseded")
	p.put("EU", p.ofLists(8, third).Sign(second))
	p.update("EU updated", "DE unchanged", "FR unchanged")
}

func TestUpdateKeepsTheListThatNamesTheNextSigner(t *testing.T) {
	p := newPublisher(t)
	p.update("EU new", "DE new", "FR new")
	p.put("EU", p.ofLists(6, second).Sign(first))
	p.update("EU updated", "DE unchanged", "FR unchanged")
	p.put("EU", p.ofLists(7, third).Sign(second))
	p.update("EU updated", "DE unchanged", "FR unchanged")
	p.wantStandings("authentic authentic authentic superseded")
	p.put("EU", p.ofLists(8, third).Sign(third))
	p.update("EU updated", "DE unchanged", "FR unchanged")
	p.wantStandings("authentic authentic authentic superseded superseded")
}

func TestUpdateTakesNoSecondListOfOneNumberFromARetiredSigner(t *testing.T) {
	p := newPublisher(t)
	p.put("6.xml", p.ofLists(6, second).Sign(first))
	p.put("EU", p.ofLists(7, third, "6.xml").Sign(second))
	p.update("EU new", "6.xml new", "DE new", "FR new")
	p.put("EU", p.ofLists(7, stranger).Sign(stranger))
	p.refuses("no. 7 does not name", "EU kept")
}

func TestUpdateRefusesAListOlderThanItsPivot(t *testing.T) {
	p := newPublisher(t)
	p.put("EU", p.ofLists(5, first, "6.xml").Sign(first))
	p.put("6.xml", p.ofLists(6, second).Sign(first))
	p.refuses("has no. 5", "EU failed")
}

func TestUpdateSendsNoStrangerToAnotherHost(t *testing.T) {
	p := newPublisher(t)
	head := p.ofLists(7, second)
	head.Information = []string{strings.Replace(p.url, "127.0.0.1", "localhost", 1) + "6.xml", "5.xml"}
	p.put("EU", head.Sign(second))
	p.refuses("another host", "EU failed", "6.xml failed", "5.xml failed")
	if slices.Contains(p.asked, "6.xml") {
		t.Error("it was fetched")
	}
}
