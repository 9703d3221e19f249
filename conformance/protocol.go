package conformance

import (
	"context"
	"fmt"
	"os"
	"strings"
	"sync"
	"time"
)

// Exit codes of an adapter. Any other is a crash.
const (
	exitAccept = 0
	exitReject = 1
	exitSkip   = 77 // as in Automake
)

// request is one call of an adapter. A resident one reads it as a line of JSON.
type request struct {
	ID   string   `json:"id"`
	Verb string   `json:"verb"`
	Args []string `json:"args"`
	Env  settings `json:"env"`
}

var askUnsupported = request{ID: "unsupported", Verb: "unsupported", Args: []string{}}

// settings are always all given, so that none is inherited or left from an earlier request.
type settings struct {
	Syntax  string `json:"ERS_SYNTAX"`
	Trust   string `json:"ERS_TRUST"`
	At      string `json:"ERS_AT"`
	Group   string `json:"ERS_GROUP"`
	Profile string `json:"ERS_PROFILE"`
	Policy  string `json:"ERS_POLICY"`
	Hash    string `json:"ERS_HASH"`
	TSA     string `json:"ERS_TSA"`
}

func (s settings) environment() []string {
	return append(os.Environ(), "ERS_SYNTAX="+s.Syntax, "ERS_TRUST="+s.Trust, "ERS_AT="+s.At, "ERS_GROUP="+s.Group,
		"ERS_PROFILE="+s.Profile, "ERS_POLICY="+s.Policy, "ERS_HASH="+s.Hash, "ERS_TSA="+s.TSA)
}

// answerTo reads an exit code. The cause is for one that is a crash.
func answerTo(exit int, cause error, said string) answer {
	said = strings.TrimSpace(said)
	switch exit {
	case exitAccept:
		return answer{actual: accepted, detail: said}
	case exitReject:
		return answer{actual: rejected, detail: said}
	case exitSkip:
		return answer{actual: skipped, detail: said}
	}
	return crash(cause, said)
}

func crash(cause error, said string) answer {
	return answer{actual: crashed, detail: strings.TrimSuffix(fmt.Sprintf("%v: %s", cause, strings.TrimSpace(said)), ": ")}
}

func within(ctx context.Context, limit time.Duration, ask func(context.Context) answer) answer {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	a := ask(ctx)
	if ctx.Err() == nil {
		return a
	}
	return answer{actual: timedOut, detail: "no answer within " + limit.String()}
}

// maxOutput is how much of what an adapter prints is kept.
const maxOutput = 4000

// head keeps the start of what is written to it.
type head struct {
	mutex sync.Mutex
	text  []byte
}

func (h *head) Write(p []byte) (int, error) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.text = append(h.text, p[:min(len(p), maxOutput-len(h.text))]...)
	return len(p), nil
}

// take returns the text, and starts afresh.
func (h *head) take() string {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	text := string(h.text)
	h.text = nil
	return text
}
