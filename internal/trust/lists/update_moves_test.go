package lists_test

import (
	"fmt"
	"testing"

	"github.com/erskit/erskit/internal/dev/listtest"
	"github.com/erskit/erskit/internal/table/limits"
)

// at returns a list of lists that gives place as its own.
func (p *publisher) at(place string, sequence int) listtest.List {
	l := p.ofLists(sequence, first)
	l.Pointers[0].Location = p.url + place
	return l
}

func TestUpdateFollowsAMove(t *testing.T) {
	p := newPublisher(t)
	p.put("EU", p.at("new", 6).Sign(stranger))
	p.update("EU failed")
	if len(p.asked) != 1 {
		t.Error("a stranger's announcement was followed:", p.asked)
	}
	p.put("EU", p.at("new", 6).Sign(first))
	p.update("new kept", "DE new", "FR new")
	p.put("new", p.at("new", 7).Sign(stranger))
	p.refuses("not trusted", "new kept", "DE unchanged", "FR unchanged")
	p.put("new", p.at("new", 7).Sign(first))
	p.update("new updated", "DE unchanged", "FR unchanged")
	p.update("new unchanged", "DE unchanged", "FR unchanged") // the frozen copy is no rollback
	p.put("new", p.at("new", 5).Sign(first))
	p.refuses("has no. 5", "new kept")
	p.handle("EU", nil)
	p.refuses(p.url+"new", "EU kept")
}

func TestUpdateFollowsFewMoves(t *testing.T) {
	p := newPublisher(t)
	p.put("EU", p.at("1", 10).Sign(first))
	for i := 1; i < 10; i++ {
		p.put(fmt.Sprint(i), p.at(fmt.Sprint(i+1), 10+i).Sign(first))
	}
	p.update(fmt.Sprint(limits.ListMoves+1, " kept"), "DE new", "FR new")
}

func TestASignerOfALaterNotice(t *testing.T) {
	p := newPublisher(t)
	p.put("6.xml", p.ofLists(6, second).Sign(first))
	p.put("EU", p.ofLists(7, second, "6.xml").Sign(second))
	p.update("EU new", "6.xml new", "DE new", "FR new")
	p.put("EU", p.ofLists(9, third).Sign(third))
	p.refuses("not trusted", "EU kept")
	p.signers = raw(first, third)
	p.update("EU updated", "DE unchanged", "FR unchanged")
	p.update("EU unchanged", "DE unchanged", "FR unchanged")
}

func TestARetiredSignerIsRemembered(t *testing.T) {
	p := newPublisher(t)
	p.signers = raw(first, second)
	both := p.ofLists(5, first)
	both.Pointers[0].Signers = append(both.Pointers[0].Signers, second)
	p.put("EU", both.Sign(first))
	p.update("EU new", "DE new", "FR new")
	p.put("EU", p.ofLists(6, first).Sign(first))
	p.update("EU updated", "DE unchanged", "FR unchanged")
	p.put("EU", p.ofLists(7, second).Sign(second))
	p.refuses("has retired", "EU kept")
}
