package main

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"syscall"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/ers/tsa"
	"github.com/erskit/erskit/internal/archiving/creation"
	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/damage"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/trust/token"
	"github.com/erskit/erskit/verify"
)

// exitCode is an outcome that has been printed already.
type exitCode int

const (
	exitOK            exitCode = 0
	exitInvalid       exitCode = 1
	exitUsage         exitCode = 2
	exitIndeterminate exitCode = 3
	exitFailed        exitCode = 4
)

func (c exitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

// worse returns the code that a run with both outcomes ends with.
func (c exitCode) worse(other exitCode) exitCode {
	gravity := []exitCode{exitOK, exitIndeterminate, exitUsage, exitFailed, exitInvalid}
	return gravity[max(slices.Index(gravity, c), slices.Index(gravity, other))]
}

func verdictCode(v verify.Verdict) exitCode {
	switch {
	case v.Good():
		return exitOK
	case v == verify.Invalid:
		return exitInvalid
	}
	return exitIndeterminate
}

// withCode is an error that chooses its exit code.
type withCode struct {
	error
	code exitCode
}

func (e withCode) Unwrap() error { return e.error }

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

// notDone are the causes for which a job could not be done.
var notDone = []error{
	archive.ErrUnsound, pipeline.ErrProfile, token.ErrUnusable, container.ErrFrozen, container.ErrNoRoom,
	holder.ErrUnreadMember, creation.ErrMayBeMember,
	archive.ErrChanged, archive.ErrWrapped, ers.ErrNoData, ers.ErrNoDigest, ers.ErrWeaker, ers.ErrDraft, anyers.ErrNoSource, verify.ErrFetch,
}

func codeOf(err error) exitCode {
	if code, ok := errors.AsType[exitCode](err); ok {
		return code
	}
	if coded, ok := errors.AsType[withCode](err); ok {
		return coded.code
	}
	if refused, ok := errors.AsType[*verify.RefusedError](err); ok {
		return verdictCode(refused.Report.Verdict)
	}
	switch {
	case err == nil:
		return exitOK
	case errors.Is(err, tsa.ErrOtherData):
		return exitInvalid
	case is[*convert.NoMethodError](err), is[*tsa.Error](err), is[*atomicfile.WriteError](err),
		slices.ContainsFunc(notDone, func(cause error) bool { return errors.Is(err, cause) }):
		return exitFailed
	}
	return exitUsage
}

// explain returns the text of err, with a remedy where it has none of its own.
func explain(err error) string {
	text := strings.ReplaceAll(err.Error(), "\n", "; ")
	kind, _ := errors.AsType[*anyers.NotRecordError](err)
	switch {
	case is[*convert.NoMethodError](err):
		text += conversionRemedy(err)
	case is[*verify.RefusedError](err):
		text += refusalRemedy(err)
	case errorRemedy(err) != "":
		text += errorRemedy(err)
	case is[withCode](err):
	case kind != nil && kind.TimeStamp:
		text += "; make a record of it with: erskit create DATA --from-token FILE"
	case kind != nil && kind.CMS:
		text += "; get its records with erskit extract"
	case kind != nil:
		text += "; name the record first, and its data after it"
	case errors.Is(err, fs.ErrExist):
		text += "; --force replaces it"
	case errors.Is(err, fs.ErrNotExist):
		text += "; check the path"
	case limits.WasExceeded(err):
		text += "; see docs/limits.md"
	case errors.Is(err, damage.ErrMalformed):
		text += "; the file is damaged, so get it again from its source"
	}
	return text
}

// closedPipe is what a shell reports of a program that SIGPIPE has ended.
const closedPipe = 128 + 13

// longJobs are the commands that a closed pipe leaves half done, which they must say.
var longJobs = []string{"create", "renew", "migrate", "pull", "inventory", "import", "update"}

// exit prints what is left to say of the command line args, and returns the exit code.
func (c *console) exit(args []string, err error) int {
	if c.stdin != nil {
		_ = c.stdin.Close() // it was only read
	}
	isLong := slices.ContainsFunc(args[:min(len(args), 3)], func(word string) bool { return slices.Contains(longJobs, word) })
	if failure := c.out.Flush(); errors.Is(failure, syscall.EPIPE) && !isLong {
		return closedPipe // the reader has had enough, as with head
	} else if failure != nil {
		err = withCode{fmt.Errorf("writing the result: %w", failure), exitFailed}
	}
	if err != nil && !is[exitCode](err) {
		c.note("erskit: " + explain(err))
	}
	return int(codeOf(err))
}
