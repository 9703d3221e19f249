package zipfile_test

import (
	"archive/zip"
	"bytes"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/container/internal/zipfile"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/table/limits"
)

func edited(a *zipfile.Archive, changes ...zipfile.Change) []byte {
	return Must(io.ReadAll(a.Edited(changes)))
}

// localRecords returns the bytes from the local header of the first entry with the name to the directory.
func localRecords(content []byte, name string) []byte {
	const localHeaderSize = 30
	start := bytes.Index(content, []byte(name)) - localHeaderSize
	return content[start:bytes.Index(content, []byte("PK\x01\x02"))]
}

func TestOthersReadAnEditedArchive(t *testing.T) {
	eachProducer(t, func(t *testing.T, before []byte) {
		replacement := file{sample[0].name, strings.Repeat("longer, so that the others move ", 9)}
		addition := file{"new/ü.txt", "added"}
		a := Must(checked(before))
		after := edited(a,
			zipfile.Change{Name: addition.name, Content: []byte(addition.content)},
			zipfile.Change{Old: a.Entries[0], Name: replacement.name, Content: []byte(replacement.content)})

		want := slices.Concat([]file{replacement}, sample[1:], []file{addition})
		if got := Must(unpackByGo(after)); !slices.Equal(got, want) {
			t.Errorf("archive/zip reads %.40q", got)
		}
		if got := Must(unpack(after)); !slices.Equal(got, want) {
			t.Errorf("we read %.40q", got)
		}
		var all string
		for _, f := range want {
			all += f.content
		}
		if got := peer.Run(t, "", "unzip", "-p", Write(t, t.TempDir(), "after.zip", after)); string(got) != all {
			t.Errorf("unzip reads %.80q", got)
		}
		if !bytes.Contains(after, localRecords(before, sample[1].name)) {
			t.Error("the entries that stay have other bytes")
		}
		wasStored := a.Entries[0].Stored() != nil
		if isStored := Must(checked(after)).Entries[0].Stored() != nil; isStored != wasStored {
			t.Error("the replacement has another method")
		}
	})
}

func TestNoChangeKeepsEveryByte(t *testing.T) {
	const comment = "mimetype=x"
	content := written(zip.Deflate, sample...)
	content = append(patched(content, len(content)-2, byte(len(comment))), comment...)
	a := Must(checked(content))
	if a.Comment != comment || !bytes.Equal(edited(a), content) {
		t.Errorf("the archive changed, or has the comment %q", a.Comment)
	}
}

func TestManyEntriesGetAZIP64EndRecord(t *testing.T) {
	const count = 1 << 16 // too many for the plain end record
	files := make([]file, limits.ZIPEntries)
	for i := range files {
		files[i].name = strconv.Itoa(i)
	}
	var additions []zipfile.Change
	for i := len(files); i < count; i++ {
		additions = append(additions, zipfile.Change{Name: strconv.Itoa(i)})
	}
	after := edited(Must(checked(written(zip.Store, files...))), additions...)
	if got := len(Must(zip.NewReader(bytes.NewReader(after), int64(len(after)))).File); got != count {
		t.Errorf("archive/zip finds %d entries", got)
	}
	listing := peer.Run(t, "", "unzip", "-Z", "-h", Write(t, t.TempDir(), "many.zip", after))
	if !bytes.Contains(listing, []byte("number of entries: 65536")) {
		t.Errorf("unzip says: %s", listing)
	}
}

func TestDOSTime(t *testing.T) {
	want := time.Date(2031, time.December, 30, 23, 59, 58, 0, time.UTC)
	stamp := zipfile.DOSTime(want.Add(time.Second))                                                                       // it counts in steps of two seconds
	content := withHeader(zip.FileHeader{Name: "a", ModifiedDate: uint16(stamp >> 16), ModifiedTime: uint16(stamp)}, nil) //nolint:staticcheck // these are the fields under test
	if got := Must(zip.NewReader(bytes.NewReader(content), int64(len(content)))).File[0].Modified; !got.Equal(want) {
		t.Errorf("archive/zip reads %v", got)
	}
}
