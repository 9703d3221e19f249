package detached

import (
	"context"
	"io"
	"os"
	"slices"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/disk/plainfile"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/xmlread"
	"github.com/erskit/erskit/verify"
)

// WhyFrozen says why the container at path must keep its bytes for the sake of
// the records that pair with it. It returns nothing if each is shown to cover only
// objects within a XAIP, which no edit of the package's own records touches.
// outside are the files that the container refers to.
func WhyFrozen(ctx context.Context, path string, outside []*ers.Object, records []string) string {
	for _, other := range records {
		if !coversOnlyObjects(ctx, other, slices.Concat([]*ers.Object{ers.File(path)}, outside)) {
			return "it is the data of " + other
		}
	}
	return ""
}

func coversOnlyObjects(ctx context.Context, recordPath string, data []*ers.Object) bool {
	content := readRegular(recordPath)
	record, err := anyers.Parse(content)
	if err != nil {
		return false
	}
	file, _ := Pair{Record: record, Data: data, content: content}.Open() // the record's own entry reports a failure
	if file == nil {
		return false
	}
	defer file.Close() //nolint:errcheck // only read
	_, err = verify.Integrity().CheckContainer(ctx, file)
	return err == nil
}

// OutsideFiles reports whether the file at path is a XAIP, and returns the files
// outside it that belong to the version of the record at recordPath. It hashes
// nothing, and of most files it reads only the start.
func OutsideFiles(recordPath, path string) (files []string, isPackage bool) {
	if !startsLikeXML(path) {
		return nil, false
	}
	content := readRegular(recordPath)
	if content == nil {
		return nil, false
	}
	file, err := container.Open(path, container.Options{Record: content})
	if err != nil {
		return nil, false
	}
	defer file.Close() //nolint:errcheck // only read
	return file.Contents().Records[0].Files, true
}

func startsLikeXML(path string) bool {
	f, err := plainfile.Read(path)
	if err != nil {
		return false
	}
	defer f.Close() //nolint:errcheck // only read
	var head [512]byte
	n, _ := io.ReadFull(f, head[:]) // a short file has a short head
	return xmlread.LooksLikeXML(head[:n])
}

// readRegular returns nil for what cannot be read, or not twice.
func readRegular(path string) []byte {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	content, _ := limits.ReadFile(path, limits.RecordBytes)
	return content
}
