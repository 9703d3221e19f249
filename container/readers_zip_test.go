package container_test

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/erskit/erskit/container"
	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/verify"
)

// specimen is a container to edit.
type specimen struct {
	name    string
	content []byte
	options container.Options
}

func realSpecimens(t *testing.T, formats ...container.Format) (all []specimen) {
	for _, c := range peer.Containers(t) {
		s := specimen{name: filepath.Base(c.Container), content: Must(os.ReadFile(c.Container))}
		for _, path := range c.Data {
			s.options.Data = append(s.options.Data, ers.File(path))
		}
		if c.Record != "" {
			s.options.Record = Must(os.ReadFile(c.Record))
		}
		if slices.Contains(formats, container.Format(c.Syntax)) && c.Expect == string(verify.Intact) {
			all = append(all, s)
		}
	}
	return all
}

// passes writes the content as the specimen, and returns its report if that is good.
func (s specimen) passes(t *testing.T, content []byte) (path string, report *verify.Report) {
	path = Write(t, t.TempDir(), s.name, content)
	f, err := container.Open(path, s.options)
	if err != nil {
		return path, nil
	}
	defer f.Close() //nolint:errcheck // only read
	report, err = verify.Integrity().VerifyContainer(t.Context(), f)
	if err != nil || !report.Verdict.Good() {
		return path, nil
	}
	return path, report
}

const forgery = "pay 999"

// rewritten copies a ZIP file. Change may write something in place of an entry, and more writes at the end.
func rewritten(content []byte, change func(*zip.Writer, *zip.File) bool, more func(*zip.Writer)) []byte {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, f := range Must(zip.NewReader(bytes.NewReader(content), int64(len(content)))).File {
		switch {
		case change != nil && change(w, f):
		case strings.HasSuffix(f.Name, "/"):
			Must(w.Create(f.Name))
		default:
			Must(f, w.Copy(f))
		}
	}
	if more != nil {
		more(w)
	}
	Must(w, w.Close())
	return out.Bytes()
}

// hiding adds an empty entry, after whose stream stands a forgery of the victim.
func hiding(content []byte, name, victim string) []byte {
	const emptyStream = "\x03\x00"
	descriptor := "PK\x07\x08\x00\x00\x00\x00\x02\x00\x00\x00\x00\x00\x00\x00"
	local, _, _ := strings.Cut(string(zipped(file{victim, forgery})), "PK\x01\x02")
	raw := emptyStream + descriptor + local
	standIn := strings.ReplaceAll(name, "/", "_") // Go writes no content for a folder
	edited := rewritten(content, nil, func(w *zip.Writer) {
		header := &zip.FileHeader{Name: standIn, Method: zip.Deflate, Flags: 1 << 3, CompressedSize64: uint64(len(raw))}
		Must(io.WriteString(Must(w.CreateRaw(header)), raw))
	})
	return bytes.ReplaceAll(edited, []byte(standIn), []byte(name))
}

func withUnicodePath(name, other string) *zip.FileHeader {
	field := binary.LittleEndian.AppendUint16([]byte("up"), uint16(5+len(other)))
	field = binary.LittleEndian.AppendUint32(append(field, 1), crc32.ChecksumIEEE([]byte(name)))
	return &zip.FileHeader{Name: name, NonUTF8: true, Method: zip.Deflate, Extra: append(field, other...)}
}

func zipEdits(random *rand.Rand, content []byte, flips int) map[string][]byte {
	data := slices.DeleteFunc(unzipped(content), func(f file) bool {
		return strings.HasPrefix(f.name, "META-INF/") || strings.HasSuffix(f.name, "/") || f.name == "mimetype"
	})
	victim := data[random.IntN(len(data))]
	edits := map[string][]byte{
		"a file added":       rewritten(content, nil, func(w *zip.Writer) { Must(io.WriteString(Must(w.Create("META-INF/added.txt")), forgery)) }),
		"a folder added":     rewritten(content, nil, func(w *zip.Writer) { Must(w.Create(forgery + "/")) }),
		"hidden in a file":   hiding(content, "META-INF/notes.txt", victim.name),
		"hidden in a folder": hiding(content, "META-INF/notes/", victim.name),
		"a file changed": rewritten(content, func(w *zip.Writer, f *zip.File) bool {
			return f.Name == victim.name && Must(io.WriteString(Must(w.Create(f.Name)), victim.content+forgery)) > 0
		}, nil),
		"names exchanged": rewritten(content, func(w *zip.Writer, f *zip.File) bool {
			if f.Name == victim.name {
				Must(io.WriteString(Must(w.CreateHeader(withUnicodePath("Entwürfe", f.Name))), victim.content))
				Must(io.WriteString(Must(w.CreateHeader(withUnicodePath(f.Name, "META-INF/other"))), forgery))
			}
			return f.Name == victim.name
		}, nil),
	}
	var headers []int
	for at := range content {
		if bytes.HasPrefix(content[at:], []byte("PK")) {
			headers = append(headers, at)
		}
	}
	for range flips {
		at := min(headers[random.IntN(len(headers))]+random.IntN(60), len(content)-1)
		changed := bytes.Clone(content)
		changed[at] ^= 1 << random.IntN(8)
		edits[fmt.Sprint("a bit of byte ", at)] = changed
	}
	return edits
}

// byUnzip returns what unzip extracts, with digests for contents.
func byUnzip(t *testing.T, path string) (files []file) {
	dir := t.TempDir()
	_ = exec.Command("unzip", "-qq", "-o", "-P", "", "-d", dir, path).Run() // what it extracts in spite of errors counts too
	Must(dir, filepath.WalkDir(dir, func(at string, entry fs.DirEntry, _ error) error {
		Must(at, os.Chmod(at, 0o700))
		name := filepath.ToSlash(Must(filepath.Rel(dir, at)))
		if !entry.IsDir() {
			files = append(files, file{name, hex.EncodeToString(ers.SHA256.Sum(Must(os.ReadFile(at))))})
		} else if len(Must(os.ReadDir(at))) == 0 && at != dir {
			files = append(files, file{name + "/", ""})
		}
		return nil
	}))
	return files
}

func byJava(t *testing.T, paths []string) map[string][]file {
	files := map[string][]file{}
	out := peer.Run(t, "", "java", append([]string{"-XX:TieredStopAtLevel=1", "testdata/StreamZip.java"}, paths...)...)
	for line := range strings.Lines(string(out)) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		files[fields[0]] = append(files[fields[0]], file{fields[1], fields[2]})
	}
	return files
}

func checkZIPReaders(t *testing.T, specimens []specimen, flips int) {
	peer.Need(t, "unzip", "java")
	type passed struct {
		what, path, original string
		uncovered            []string
	}
	var all []passed
	var paths []string
	random := rand.New(rand.NewPCG(4998, 0))
	for _, s := range specimens {
		original, report := s.passes(t, s.content)
		if report == nil {
			t.Fatalf("%s is not good to begin with", s.name)
		}
		paths = append(paths, original)
		for what, content := range zipEdits(random, s.content, flips) {
			if path, report := s.passes(t, content); report != nil {
				all = append(all, passed{s.name + ", " + what, path, original, report.Uncovered})
				paths = append(paths, path)
			}
		}
	}
	views := map[string]map[string][]file{"Java": byJava(t, paths), "unzip": {}}
	for _, path := range paths {
		views["unzip"][path] = byUnzip(t, path)
	}
	for reader, view := range views {
		changes := 0
		for _, edit := range all {
			for _, f := range view[edit.path] {
				if slices.Contains(view[edit.original], f) {
					continue
				}
				changes++
				if !slices.ContainsFunc(edit.uncovered, func(name string) bool { return name == f.name || strings.HasPrefix(name, f.name+" (") }) {
					t.Errorf("%s: %s gets another %s, and only these are named: %q", edit.what, reader, f.name, edit.uncovered)
				}
			}
		}
		t.Logf("%d containers; %d edits passed, and gave %s %d other entries", len(specimens), len(all), reader, changes)
		if changes == 0 {
			t.Errorf("no edit that passed changed what %s reads", reader)
		}
	}
}

func TestWhatZIPReadersGetIsProtectedOrNamed(t *testing.T) {
	t.Parallel()
	t.Run("generated", func(t *testing.T) {
		contract := file{"Verträge.txt", "pay 100"}
		record := file{"META-INF/evidencerecord.ers", string(Create(ers.ASN1, At(2010), first.content).Bytes())}
		checkZIPReaders(t, []specimen{
			{name: "stored.asice", content: zipped(sample(file{"loose.txt", "loose"})...)},
			{name: "deflated.asice", content: deflated(sample()...)},
			{name: "umlaut.asice", content: deflated(append(protecting(1, At(2010), contract), contract)...)},
			{name: "simple.asics", content: deflated(first, record)},
		}, 40)
	})
	t.Run("real", func(t *testing.T) { checkZIPReaders(t, realSpecimens(t, container.ASiC), 2) })
}

func TestZIPCommentsAreNamed(t *testing.T) {
	for comment, want := range map[string]string{"mimetype=application/vnd.etsi.asic-e+zip": "", forgery: "the comment of the ZIP file"} {
		content := rewritten(zipped(sample()...), nil, func(w *zip.Writer) { Must(w, w.SetComment(comment)) })
		if got := strings.Join(judge(t, open(t, "c.asice", content)).Uncovered, ","); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	content := rewritten(zipped(sample()...), nil, func(w *zip.Writer) { Must(w.CreateHeader(&zip.FileHeader{Name: "dir/", Comment: forgery})) })
	if got := judge(t, open(t, "c.asice", content)).Uncovered; !slices.Equal(got, []string{"the comments of the ZIP file's entries"}) {
		t.Errorf("got %q", got)
	}
}

func TestContentInAManifestIsNamed(t *testing.T) {
	for _, added := range []string{forgery, "<!-- pay 999 -->", "<?pay 999?>", `<ASiCManifestExtensions><Extension Critical="false"><pay/></Extension></ASiCManifestExtensions>`} {
		files := sample()
		manifest := &files[3]
		manifest.content = strings.Replace(manifest.content, "</ASiCManifest>", added+"</ASiCManifest>", 1)
		if got := judge(t, open(t, "c.asice", zipped(files...))).Uncovered; !slices.Equal(got, []string{manifest.name + " (outside its list of files)"}) {
			t.Errorf("%s: got %q", added, got)
		}
	}
}

func TestTextInAManifestsListIsNamed(t *testing.T) {
	for _, c := range []struct {
		after, added string
		named        bool
	}{
		{"<DataObjectReference", ` MimeType="text/plain" Rootfile="false"`, false},
		{"<DataObjectReference", ` MimeType="pay 999"`, true},
		{"<DataObjectReference", ` Rootfile="pay 999"`, true},
		{"<DataObjectReference", ` Algorithm="pay 999"`, true},
		{"<ASiCManifest", ` URI="pay 999"`, true},
		{"DigestValue>", "плати!", true},
	} {
		files := sample()
		manifest := &files[3]
		manifest.content = strings.Replace(manifest.content, c.after, c.after+c.added, 1)
		report := judge(t, open(t, "c.asice", zipped(files...)))
		if named := slices.Contains(report.Uncovered, manifest.name+" (outside its list of files)"); named != c.named || !report.Verdict.Good() {
			t.Errorf("%s: %s, with %q", c.added, report.Verdict, report.Uncovered)
		}
	}
}
