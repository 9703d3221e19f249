package erskit

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/erskit/erskit/archive"
	"github.com/erskit/erskit/internal/archiving/comparison"
	"github.com/erskit/erskit/internal/archiving/inventory"
	"github.com/erskit/erskit/internal/archiving/journal"
	"github.com/erskit/erskit/internal/archiving/layout"
	"github.com/erskit/erskit/internal/archiving/pipeline"
	"github.com/erskit/erskit/internal/disk/files"
	"github.com/erskit/erskit/verify"
)

// Verified is the verification of one file.
type Verified struct {
	// File is an entry of a directory. It is zero for a file that was named.
	File archive.File
	// Report is nil for an entry that holds no evidence. With Err it has only the name.
	// In a directory it is detached: see verify.Report.Detach.
	Report *verify.Report
	// Err is why the file could not be judged.
	Err error
	// Inputs are the files on the disk that the verdict rests on.
	Inputs []string
}

// Verify judges a file, or all that a directory holds. A record that is wrong is
// no error: it gets a Report whose Verdict says so, and counts as Failed.
//
// A record that covers another holder takes over from that one's time-stamps: in a
// directory, and where it is named among the Data. A proof under .erskit/superseded is
// judged if it proves more than the live files.
func Verify(ctx context.Context, in Input, o Options, each func(Verified)) (s Summary, err error) {
	tell := s.counting(each)
	if !in.isDirectory() {
		tell(pipeline.VerifyFile(ctx, o.Verifier, in.groupSource(ctx).WithNamedCovers()))
		return s, ctx.Err()
	}
	tree, err := in.soleTree()
	if err != nil {
		return s, err
	}
	s.Gaps = journal.Unfinished(files.From(in.FS), in.Path)
	_, survey, err := in.survey(ctx, tree, inventory.Checking{Deep: true})
	if err != nil {
		return s, err
	}
	for result := range pipeline.Verify(ctx, o.Verifier, tree.Files, pipeline.Proofs{Tree: tree}.Items(ctx), true) {
		if result.Report != nil && result.Err == nil {
			survey.Amend(result.Report)
		}
		result.File = survey.Account(result.File)
		tell(result)
	}
	s.finishSurvey(survey, tell)
	return s, ctx.Err()
}

// Inspect lists what a file holds, and judges nothing.
func Inspect(in Input) (*verify.Description, error) {
	source := in.source()
	source.Beside = layout.Beside{MembersOnly: true}
	h, err := source.Open()
	if err != nil {
		return nil, err
	}
	defer h.Close()
	if len(source.Data) > 0 && !h.HoldsObjects() && h.Fixed == nil {
		return nil, fmt.Errorf("%s: a record is inspected alone, without its data", in.Path)
	}
	description, err := h.Describe()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.Path, err)
	}
	description.Record = in.Path
	return description, nil
}

// Compare verifies the input's file and another with the same data, and says
// whether they prove the same from the same time.
func Compare(ctx context.Context, in Input, other string, o Options) (*verify.Comparison, error) {
	first, second, err := comparison.OpenBoth(in.groupSource(ctx, other), other)
	if err != nil {
		return nil, err
	}
	defer first.Close()
	defer second.Close()
	return comparison.Holders(ctx, o.verifier(), first, second, comparison.Names{First: "the first record", Second: "the second record"})
}

// CompareDirectories proves a migration of the input into destination complete, or
// shows where it is not. It trusts no journal: it verifies each holder and its
// counterpart, and reads every copy. With an FS, both directories are in it.
func CompareDirectories(ctx context.Context, in Input, destination string, o Options, each func(archive.Compared)) (s Summary, err error) {
	tree, err := in.soleTree()
	if err != nil {
		return s, err
	}
	_, survey, err := in.survey(ctx, tree, inventory.Checking{Deep: true})
	if err != nil {
		return s, err
	}
	results, found, err := comparison.Trees(ctx, o.Verifier, tree, destination, o.CopyData)
	if err != nil {
		return s, err
	}
	s.HoldsData = found.HoldsData
	surveyOfCopy, err := surveyDestination(ctx, tree, destination, found.HoldsData)
	if err != nil {
		return s, err
	}
	tell := func(result comparison.Compared) {
		if result.Outcome != "" && result.Outcome != archive.Same {
			s.Failed++
		}
		if each != nil {
			each(archive.Compared(result))
		}
	}
	for result := range results {
		if result.Outcome != "" {
			result.Heed(slices.Concat(survey.Take(result.Record), surveyOfCopy.Take(result.Counterpart)))
		}
		result.File = survey.Account(result.File)
		tell(result)
	}
	tellLost := func(lost pipeline.Verified) {
		result := comparison.Compared{Record: lost.Report.Record, Outcome: comparison.Missing, Kind: archive.KindRecord, RecordsOnly: !found.HoldsData}
		result.Heed(lost.Report.Findings)
		tell(result)
	}
	s.finishSurvey(surveyOfCopy, tellLost)
	s.finishSurvey(survey, tellLost) // the summary is of the source's, if both have one
	return s, ctx.Err()
}

// surveyDestination compares a migration's destination with its own inventory, if it has one.
func surveyDestination(ctx context.Context, source layout.Tree, destination string, holdsData bool) (*inventory.Survey, error) {
	tree := layout.Tree{Files: source.Files, Root: destination, Exclude: source.Exclude, Shard: source.Shard}
	if !holdsData {
		tree.DataRoot = source.DataPath(".")
	}
	_, survey, err := Input{}.survey(ctx, tree, inventory.Checking{})
	return survey, err
}

func (o Options) verifier() *verify.Verifier { return cmp.Or(o.Verifier, verify.Integrity()) }
