package main

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
)

// cell is one operation on one kind of holder, in a directory of its own.
type cell struct {
	t *testing.T
	// dir holds the holder in; out is free for an output.
	dir, out string
	in       erskit.Input
	tsa      string
}

// operation is a column of the matrix.
type operation struct {
	name string
	// line is the command. FILE stands for the holder and DATA for its data.
	line string
	// call does the same through the library.
	call func(cell) error
	// proof returns where the date must stand afterwards.
	proof func(cell) erskit.Input
}

func (c cell) inPlace() erskit.Input   { return c.in }
func (c cell) tree() erskit.Input      { return erskit.Input{Path: c.dir} }
func (c cell) output() erskit.Input    { return erskit.Input{Path: c.out} }
func (c cell) successor() erskit.Input { return erskit.Input{Path: c.out, Data: c.in.Data} }

var errNothingFound = errors.New("the directory holds no record")

// run calls a writing function, and returns the first failure.
func (c cell) run(write func(context.Context, erskit.Input, erskit.Options, func(erskit.Result)) (erskit.Summary, error), in erskit.Input, o erskit.Options) error {
	failure := errNothingFound
	_, err := write(c.t.Context(), in, o, func(r erskit.Result) {
		if r.Outcome != nil && (failure == nil || failure == errNothingFound) {
			failure = r.Outcome.Err
		}
	})
	return cmp.Or(err, failure)
}

// date returns the earliest date that the input proves, and fails unless all of it is intact.
func (c cell) date(in erskit.Input) (earliest time.Time, err error) {
	summary, err := erskit.Verify(c.t.Context(), in, erskit.Options{}, func(v erskit.Verified) {
		if v.Report != nil && v.Report.ExistedAt != nil && (earliest.IsZero() || v.Report.ExistedAt.Before(earliest)) {
			earliest = *v.Report.ExistedAt
		}
	})
	switch {
	case err == nil && summary.Failed > 0:
		err = fmt.Errorf("%d are not intact", summary.Failed)
	case err == nil && earliest.IsZero():
		err = errNothingFound
	}
	return earliest, err
}

func errorOf[T any](_ T, err error) error { return err }

func (c cell) compareWithCopy() error {
	same := 0
	summary, err := erskit.CompareDirectories(c.t.Context(), c.tree(), c.dir+".copy", erskit.Options{}, func(result archive.Compared) {
		if result.Outcome == archive.Same {
			same++
		}
	})
	if err == nil && (summary.Failed > 0 || same == 0) {
		err = errNothingFound
	}
	return err
}

var operations = []operation{
	{"verify", "verify FILE DATA --integrity-only", func(c cell) error { return errorOf(c.date(c.in)) }, cell.inPlace},
	{"inspect", "inspect FILE", func(c cell) error { return errorOf(erskit.Inspect(erskit.Input{Path: c.in.Path})) }, cell.inPlace},
	{"compare", "compare FILE FILE DATA", func(c cell) error {
		result, err := erskit.Compare(c.t.Context(), c.in, c.in.Path, erskit.Options{})
		if err == nil && !result.Equivalent {
			err = errors.New(result.Reason)
		}
		return err
	}, cell.inPlace},
	{"convert", "convert FILE DATA --replace --tsa TSA -o OUT", func(c cell) error {
		return c.run(erskit.Convert, c.in, erskit.Options{Output: c.out, Replace: true, TSA: Now()})
	}, cell.successor},
	{"renew", "renew FILE DATA --tsa TSA", func(c cell) error { return c.run(erskit.Renew, c.in, erskit.Options{TSA: Now()}) }, cell.inPlace},
	{"renew -o", "renew FILE DATA --hash sha512 --tsa TSA -o OUT", func(c cell) error {
		return c.run(erskit.Renew, c.in, erskit.Options{Output: c.out, Hash: ers.SHA512, TSA: Now()})
	}, cell.successor},
	{"create", "create FILE --tsa TSA", func(c cell) error {
		return c.run(erskit.Create, erskit.Input{Path: c.in.Path}, erskit.Options{TSA: Now()})
	}, cell.inPlace},
	{"extract", "extract FILE DATA -o OUT", func(c cell) error {
		return errorOf(erskit.Extract(c.t.Context(), c.in, erskit.Options{Output: c.out}))
	}, cell.output},
	{"pack", "pack FILE DATA -o OUT", func(c cell) error {
		return errorOf(erskit.Pack(c.t.Context(), c.in, erskit.Options{Output: c.out}))
	}, cell.output},
	{"unwrap", "unwrap FILE --chains 1 -o OUT", func(c cell) error {
		return errorOf(erskit.Unwrap(c.t.Context(), c.in, erskit.Options{Output: c.out, Chains: 1}))
	}, cell.successor},
	{"cms protect", "cms protect FILE DATA --tsa TSA", func(c cell) error {
		return errorOf(erskit.Embed(c.t.Context(), c.in, "", erskit.Options{TSA: Now()}))
	}, cell.inPlace},
	{"cms extract", "cms extract FILE DATA -o OUT", func(c cell) error {
		return errorOf(erskit.Extract(c.t.Context(), c.in, erskit.Options{Output: c.out, Numbered: true}))
	}, cell.output},
	{"cms strip", "cms strip FILE -o OUT", nil, cell.inPlace}, // the library has cms.Container.Strip
	{"verify DIR", "verify DIR --integrity-only", func(c cell) error { return errorOf(c.date(c.tree())) }, cell.tree},
	{"renew DIR", "renew DIR --containers --hash sha512 --tsa TSA", func(c cell) error {
		return c.run(erskit.Renew, c.tree(), erskit.Options{Containers: true, Hash: ers.SHA512, TSA: Now()})
	}, cell.tree},
	{"create DIR", "create DIR --skip-existing --tsa TSA", func(c cell) error {
		return errorOf(erskit.Create(c.t.Context(), c.tree(), erskit.Options{SkipExisting: true, TSA: Now()}, nil))
	}, cell.inPlace},
	{"migrate", "migrate DIR OUT --to xml --copy-data --tsa TSA", func(c cell) error {
		return c.run(erskit.Convert, c.tree(), erskit.Options{Output: c.out, To: ers.XML, CopyData: true, TSA: Now()})
	}, cell.output},
	{"compare DIR", "compare DIR COPY", cell.compareWithCopy, cell.tree},
}

func newCell(t *testing.T, kind holderKind, tsa string) cell {
	top := t.TempDir()
	c := cell{t: t, dir: filepath.Join(top, "tree"), out: filepath.Join(top, "out"), tsa: tsa}
	for name, content := range kind.files {
		Write(t, c.dir, name, content)
		Write(t, c.dir+".copy", name, content)
	}
	c.in.Path = filepath.Join(c.dir, kind.file)
	for _, name := range kind.data {
		c.in.Data = append(c.in.Data, filepath.Join(c.dir, name))
	}
	return c
}

// command runs the line, and returns its exit code with all that it printed.
func (c cell) command(line string) (exitCode, string) {
	words := map[string][]string{"FILE": {c.in.Path}, "DATA": c.in.Data, "DIR": {c.dir}, "COPY": {c.dir + ".copy"}, "OUT": {c.out}, "TSA": {c.tsa}}
	var args []string
	for word := range strings.FieldsSeq(line) {
		if meant, isPlaceholder := words[word]; isPlaceholder {
			args = append(args, meant...)
		} else {
			args = append(args, word)
		}
	}
	process := exec.Command("erskit", args...)
	out, _ := process.CombinedOutput()
	return exitCode(process.ProcessState.ExitCode()), string(out)
}

// check demands that the work kept the date, or was refused as the table says and changed nothing.
func (c cell) check(op operation, want refusal, work func() (exitCode, string)) {
	before, files := Must(c.date(c.in)), Snapshot(c.t, c.dir)
	code, said := work()
	switch {
	case code != want.code || !strings.Contains(said, want.says):
		c.t.Errorf("exit code %d, and not %+v: %s", code, want, said)
	case code != exitOK:
		if info, err := os.Stat(c.out); err == nil && !info.IsDir() || !maps.Equal(files, Snapshot(c.t, c.dir)) {
			c.t.Error("the refusal has changed a file")
		}
	default:
		if after, err := c.date(op.proof(c)); err != nil || !after.Equal(before) {
			c.t.Errorf("the date was %s, and is %s: %v", before, after, err)
		}
	}
}

func TestEveryOperationOnEveryKindOfHolder(t *testing.T) {
	t.Parallel()
	tsa := serveTSA(t, Now())
	for _, kind := range holderKinds(t) {
		for _, op := range operations {
			t.Run(kind.name+"/"+op.name+"/command", func(t *testing.T) {
				c := newCell(t, kind, tsa)
				c.check(op, kind.refused[op.name], func() (exitCode, string) { return c.command(op.line) })
			})
			if op.call == nil {
				continue
			}
			t.Run(kind.name+"/"+op.name+"/library", func(t *testing.T) {
				c := newCell(t, kind, tsa)
				c.check(op, kind.refused[op.name], func() (exitCode, string) {
					err := op.call(c)
					return codeOf(err), fmt.Sprint(err)
				})
			})
		}
	}
}

func TestEveryKindOfHolderIsReadFromAnyFS(t *testing.T) {
	for _, kind := range holderKinds(t) {
		c := newCell(t, kind, "")
		want := Must(c.date(c.in))
		var zipped bytes.Buffer
		w := zip.NewWriter(&zipped)
		Must(w, w.AddFS(os.DirFS(filepath.Dir(c.dir))))
		Must(w, w.Close())
		fsys := Must(zip.NewReader(bytes.NewReader(zipped.Bytes()), int64(zipped.Len())))
		Must(c, os.RemoveAll(c.dir))

		file := erskit.Input{FS: fsys, Path: "tree/" + kind.file}
		for _, name := range kind.data {
			file.Data = append(file.Data, "tree/"+name)
		}
		if got, err := c.date(file); err != nil || !got.Equal(want) {
			t.Errorf("%s: %s, %v", kind.name, got, err)
		}
		tree := erskit.Input{FS: fsys, Path: "tree"}
		err := c.run(erskit.Convert, tree, erskit.Options{Output: c.out, To: ers.XML, CopyData: true, TSA: Now()})
		for _, in := range []erskit.Input{tree, c.output()} {
			if got, dateErr := c.date(in); cmp.Or(err, dateErr) != nil || !got.Equal(want) {
				t.Errorf("%s, in %s: %s, %v", kind.name, in.Path, got, cmp.Or(err, dateErr))
			}
		}
		if err := c.run(erskit.Renew, file, erskit.Options{TSA: Now()}); err == nil {
			t.Errorf("%s was renewed in place, in a ZIP file", kind.name)
		}
	}
}
