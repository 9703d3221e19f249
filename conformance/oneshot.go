package conformance

import (
	"context"
	"os/exec"
	"slices"
	"time"
)

// oneShot starts the adapter for each request.
type oneShot struct {
	words []string
	limit time.Duration
}

func (o oneShot) command(ctx context.Context, r request) *exec.Cmd {
	command := exec.CommandContext(ctx, o.words[0], slices.Concat(o.words[1:], []string{r.Verb}, r.Args)...)
	command.Env = r.Env.environment()
	command.WaitDelay = time.Second // a child that it left may hold the pipes open
	killChildrenToo(command)
	return command
}

func (o oneShot) declaration(ctx context.Context) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, o.limit)
	defer cancel()
	var stdout head
	command := o.command(ctx, askUnsupported)
	command.Stdout = &stdout
	err := command.Run()
	switch {
	case command.ProcessState == nil && ctx.Err() == nil:
		return "", err
	case command.ProcessState.ExitCode() != exitAccept:
		return "", nil
	}
	return stdout.take(), nil
}

func (o oneShot) call(ctx context.Context, r request) answer {
	return within(ctx, o.limit, func(ctx context.Context) answer {
		var output head
		command := o.command(ctx, r)
		command.Stdout = &output
		command.Stderr = &output
		err := command.Run()
		return answerTo(command.ProcessState.ExitCode(), err, output.take())
	})
}

func (oneShot) close() {}
