package conformance

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"time"
)

// server is one process of a resident adapter.
type server struct {
	requests io.WriteCloser
	replies  *bufio.Scanner
	stderr   head
	// interrupt ends the process, and any wait for its reply.
	interrupt func()
	// state is set once ended is closed.
	ended chan struct{}
	state *os.ProcessState
}

// reply has pointers, so that a missing exit is not taken for an acceptance.
type reply struct {
	ID   *string `json:"id"`
	Exit *int    `json:"exit"`
	Note string  `json:"note"`
}

const (
	maxReply = 1 << 20
	// timeToLeave is how long a process has to end by itself once its input is closed.
	timeToLeave = 2 * time.Second
)

func startServer(o oneShot) (s *server, err error) {
	ctx, cancel := context.WithCancel(context.Background())
	output, stdout := io.Pipe()
	s = &server{replies: bufio.NewScanner(output), ended: make(chan struct{})}
	s.replies.Buffer(nil, maxReply)
	s.interrupt = func() {
		cancel()
		_ = output.Close() // never fails
	}
	command := o.command(ctx, request{Verb: "serve"})
	command.Stdout = stdout
	command.Stderr = &s.stderr
	if s.requests, err = command.StdinPipe(); err == nil {
		err = command.Start()
	}
	if err != nil {
		s.interrupt()
		return nil, err
	}
	go func() {
		_ = command.Wait() // the state tells all
		s.state = command.ProcessState
		close(s.ended)
		_ = stdout.Close() // never fails
	}()
	return s, nil
}

func (s *server) exchange(ctx context.Context, q request) answer {
	defer context.AfterFunc(ctx, s.interrupt)()
	s.stderr.take()
	_ = json.NewEncoder(s.requests).Encode(q) // a process that has gone shows in its reply
	for s.replies.Scan() {
		if line := bytes.TrimSpace(bytes.TrimPrefix(s.replies.Bytes(), []byte("\uFEFF"))); len(line) > 0 {
			return answerIn(line, q.ID)
		}
	}
	if s.replies.Err() != nil {
		return crash(fmt.Errorf("its answer does not end within %d bytes", maxReply), "")
	}
	return crash(fmt.Errorf("it ended without an answer (%v)", s.state), s.stderr.take())
}

func answerIn(line []byte, id string) answer {
	var r reply
	switch err := json.Unmarshal(line, &r); {
	case err != nil || r.ID == nil || r.Exit == nil:
		return crash(fmt.Errorf(`its answer %.200q is no JSON object with the string "id" and the number "exit"; print all else on standard error`, line), "")
	case *r.ID != id:
		return crash(fmt.Errorf("it answered for %.200q, and not for %q", *r.ID, id), "")
	}
	return answerTo(*r.Exit, fmt.Errorf("exit status %d", *r.Exit), r.Note[:min(len(r.Note), maxOutput)])
}

func (s *server) running() bool {
	select {
	case <-s.ended:
		return false
	default:
		return true
	}
}

// declined reports whether the process ended as one does that does not know the verb.
func (s *server) declined() bool {
	return !s.running() && (s.state.ExitCode() == exitSkip || s.state.ExitCode() == exitAccept)
}

func (s *server) kill() {
	s.interrupt()
	<-s.ended
}

func (s *server) dismiss() {
	_ = s.requests.Close() // it may have gone already
	select {
	case <-s.ended:
	case <-time.After(timeToLeave):
	}
	s.kill()
}
