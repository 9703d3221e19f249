package layout

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"regexp"
	"strings"
)

// The names of packages that come out of an archive, and of their records.

var (
	plainID    = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,99}$`)
	deviceName = regexp.MustCompile(`^(?:con|prn|aux|nul|com\d|lpt\d)$`) // on Windows
	notPlain   = regexp.MustCompile(`[^A-Za-z0-9_-]+`)
)

// NameOfID returns a name without an extension that is safe on any file system,
// and that no other ID has there, even where case does not count. It depends on the
// ID alone, so shards agree. Runs resume by it, so it never changes.
func NameOfID(id string) string {
	if plainID.MatchString(id) && !deviceName.MatchString(id) {
		return id
	}
	readable := strings.TrimLeft(notPlain.ReplaceAllString(id, "_"), "-_")
	sum := sha256.Sum256([]byte(id))
	return fmt.Sprintf("%s+%x", cmp.Or(readable[:min(len(readable), 80)], "id"), sum[:10])
}

// PackageExtension is that of a XAIP.
const PackageExtension = ".xaip"

// RecordOfPackage names a record that lies beside its package. A XAIP may have several
// for each of its versions, so all but the first have their number, counted from 1.
func RecordOfPackage(name string, number int, xml bool) string {
	if number > 1 {
		name += fmt.Sprint(".record-", number)
	}
	return name + Suffix(xml)
}

var numberedStem = regexp.MustCompile(`(?i)^(.+\.xaip)\.record-\d+$`)

// PackageOf returns the XAIP that a numbered record with the stem is for, or "".
func PackageOf(stem string) string {
	if found := numberedStem.FindStringSubmatch(stem); found != nil {
		return found[1]
	}
	return ""
}
