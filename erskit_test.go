package erskit_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/erskit/erskit"
	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/asn1ers/cms"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/ers/tsa"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/verify"
)

func memoryArchive(count int) fstest.MapFS {
	tree := fstest.MapFS{}
	for i := range count {
		name := fmt.Sprint("archive/", i)
		tree[name] = &fstest.MapFile{Data: []byte(name)}
		tree[name+".ers"] = &fstest.MapFile{Data: History(ers.ASN1, name).Bytes()}
	}
	return tree
}

// This test and the next also run as js/wasm.
func TestTrustAndRecordsComeFromMemory(t *testing.T) {
	tree := memoryArchive(3)
	tree["roots/root.der"] = &fstest.MapFile{Data: Root().Cert.Raw}
	tree["archive/1"].Data = []byte("changed")
	var trust verify.Options
	Must(trust, verify.TrustFiles{FS: tree, Anchors: []string{"roots"}}.AddTo(&trust))
	var verdicts []verify.Verdict
	summary := Must(erskit.Verify(t.Context(), erskit.Input{FS: tree, Path: "archive"}, erskit.Options{Verifier: Must(verify.New(trust))}, func(v erskit.Verified) {
		if v.Report != nil {
			verdicts = append(verdicts, v.Report.Verdict)
		}
	}))
	if summary.Failed != 1 || !slices.Equal(verdicts, []verify.Verdict{verify.Valid, verify.Invalid, verify.Valid}) {
		t.Error(summary, verdicts)
	}
}

func TestConversionNeedsNoDisk(t *testing.T) {
	tree := memoryArchive(1)
	tree["p.xml"] = &fstest.MapFile{Data: XAIP(At(2010), "text")}
	for path, want := range map[string]convert.Method{"archive/0.ers": convert.Carried, "p.xml": convert.Direct} {
		var out bytes.Buffer
		Must(erskit.Convert(t.Context(), erskit.Input{FS: tree, Path: path}, erskit.Options{Writer: &out}, func(r erskit.Result) {
			if r.Outcome.Method != want || !r.Outcome.ExistedAt.Equal(Year(2010)) {
				t.Errorf("%+v", r.Outcome)
			}
		}))
		tree["converted"] = &fstest.MapFile{Data: out.Bytes()}
		if result := Must(erskit.Compare(t.Context(), erskit.Input{FS: tree, Path: path}, "converted", erskit.Options{})); !result.Equivalent {
			t.Errorf("%s: %s", path, result.Reason)
		}
	}
}

func TestProgressReachesTheEnd(t *testing.T) {
	done := 0
	ctx := erskit.WithProgress(t.Context(), func(p erskit.Progress) {
		if p.Phase == "reading" {
			done = p.Done
		}
	})
	if Must(erskit.Verify(ctx, erskit.Input{FS: memoryArchive(4), Path: "archive"}, erskit.Options{}, nil)); done != 8 {
		t.Errorf("%d of 8 files were told of", done)
	}
}

func TestACancelledRunSaysSo(t *testing.T) {
	dir := t.TempDir()
	Must(dir, os.CopyFS(dir, memoryArchive(300)))
	ctx, cancel := context.WithCancel(t.Context())
	_, err := erskit.Verify(ctx, erskit.Input{Path: dir}, erskit.Options{}, func(erskit.Verified) { cancel() })
	var last error
	for _, last = range archive.Verify(ctx, nil, Must(archive.Directory{Path: dir}.Walk(t.Context()))) {
	}
	if !errors.Is(err, context.Canceled) || !errors.Is(last, context.Canceled) {
		t.Error(err, last)
	}
}

// endless cancels its context once it is read, and never ends.
type endless struct{ cancel func() }

func (e endless) Read(p []byte) (int, error) {
	e.cancel()
	return len(p), nil
}

func TestHashingEndsWithTheContext(t *testing.T) {
	record := Create(ers.ASN1, At(2010), "text")
	for name, work := range map[string]func(context.Context, []*ers.Object) error{
		"verify": func(ctx context.Context, data []*ers.Object) error {
			return errorOf(verify.Integrity().Verify(ctx, record, data...))
		},
		"create": func(ctx context.Context, data []*ers.Object) error {
			return errorOf(archive.Create(ctx, data, archive.CreateOptions{TSA: Now()}))
		},
		"convert": func(ctx context.Context, data []*ers.Object) error {
			return errorOf(convert.Convert(ctx, record, data, convert.Options{}))
		},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		data := ers.Open("endless", func() (io.ReadCloser, error) { return io.NopCloser(endless{cancel}), nil })
		if err := work(ctx, []*ers.Object{data}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestNothingIsNoPanic(t *testing.T) {
	ctx, record := t.Context(), Create(ers.ASN1, At(2010), "text")
	message := Must(cms.Parse(SignedData([]byte("text"), 1)))
	for _, none := range []ers.Stamper{nil, (*tsa.Client)(nil)} {
		for i, err := range []error{
			errorOf(archive.Create(ctx, Data("text"), archive.CreateOptions{TSA: none})),
			errorOf(archive.Renew(ctx, record, nil, archive.RenewOptions{TSA: none})),
			errorOf(archive.ProtectCMS(ctx, message, nil, cms.Placement{}, archive.CreateOptions{TSA: none})),
			errorOf(Must(ers.RenewTimeStamp(record)).Stamp(ctx, none)),
			errorOf(erskit.Create(ctx, erskit.Input{Objects: Data("text")}, erskit.Options{TSA: none, Writer: io.Discard}, nil)),
		} {
			if !errors.Is(err, ers.ErrNoAuthority) {
				t.Errorf("call %d without an authority: %v", i, err)
			}
		}
	}
	for _, empty := range []*ers.Record{nil, {}} {
		for i, err := range []error{
			errorOf(verify.Integrity().Verify(ctx, empty)),
			errorOf(verify.Integrity().Compare(ctx, record, empty)),
			errorOf(verify.Describe(empty)),
			errorOf(convert.Convert(ctx, empty, nil, convert.Options{})),
			errorOf(archive.Renew(ctx, empty, nil, archive.RenewOptions{TSA: Now()})),
			errorOf(archive.Pack(ctx, io.Discard, empty, Data("text"), nil)),
			errorOf(archive.EmbedCMS(ctx, message, empty, nil, cms.Placement{}, convert.Options{})),
			errorOf(ers.RenewTimeStamp(empty)),
			errorOf(ers.RenewHashTree(empty, ers.SHA512, Data("text")...)),
			container.Pack(io.Discard, empty, Data("text")...),
		} {
			if !errors.Is(err, ers.ErrEmptyRecord) {
				t.Errorf("call %d with an empty record: %v", i, err)
			}
		}
	}
}

func TestAFailingAuthorityLeavesNoFileOpen(t *testing.T) {
	const descriptors = "/proc/self/fd"
	if _, err := os.Stat(descriptors); err != nil {
		t.Skip("this system does not list open files")
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1)) // the collector would close them
	dir, down := t.TempDir(), Now()
	down.Err = errors.New("down")
	for i := range 20 {
		Write(t, dir, fmt.Sprint(i, ".xml"), XAIP(At(2010), "text"))
	}
	_, err := erskit.Renew(t.Context(), erskit.Input{Path: dir}, erskit.Options{TSA: down, Containers: true}, nil)
	for _, entry := range Must(os.ReadDir(descriptors)) {
		if target, _ := os.Readlink(filepath.Join(descriptors, entry.Name())); strings.HasPrefix(target, dir) {
			t.Errorf("%s is open", target)
		}
	}
	if !errors.Is(err, down.Err) {
		t.Error(err)
	}
}

func TestNoOutputReplacesAnInput(t *testing.T) {
	dir := t.TempDir()
	Write(t, dir, "a.ers", Create(ers.ASN1, At(2010), "a", "b").Bytes())
	data, member := Write(t, dir, "a", "a"), Write(t, dir, "b", "b")
	before := Snapshot(t, dir)
	for _, in := range []erskit.Input{{Path: data + ".ers"}, {Path: "a.ers", FS: os.DirFS(dir)}} {
		for _, output := range []string{data, member} {
			if summary := Must(erskit.Convert(t.Context(), in, erskit.Options{Output: output, Force: true}, nil)); summary.Failed != 1 {
				t.Errorf("%s was written to %s", in.Path, output)
			}
		}
	}
	_, err := erskit.Convert(t.Context(), erskit.Input{Path: ".", FS: os.DirFS(dir)}, erskit.Options{Output: dir, To: ers.XML}, nil)
	if err == nil || !maps.Equal(before, Snapshot(t, dir)) {
		t.Error("a migration into its own source:", err)
	}
}

func TestInputThatNamesNothingIsNoSuccess(t *testing.T) {
	file := Write(t, t.TempDir(), "a", "a")
	for i, err := range []error{
		errorOf(erskit.Verify(t.Context(), erskit.Input{FS: memoryArchive(1), Path: "archive", Shard: convert.Shard{Index: 5, Count: 2}}, erskit.Options{}, nil)),
		errorOf(erskit.Create(t.Context(), erskit.Input{Path: file, Data: []string{""}}, erskit.Options{TSA: Now()}, nil)),
		errorOf(erskit.Create(t.Context(), erskit.Input{Objects: []*ers.Object{nil}}, erskit.Options{TSA: Now(), Writer: io.Discard}, nil)),
	} {
		if err == nil {
			t.Errorf("call %d succeeded", i)
		}
	}
}
