package comparison

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"hash/crc32"
	"iter"
	"slices"
	"unique"

	"golang.org/x/text/unicode/norm"

	"github.com/erskit/erskit/internal/archiving/holder"
	"github.com/erskit/erskit/internal/archiving/layout"
)

// counterparts is an index of the destination. It holds digests and not names,
// so that an entry takes 40 bytes.
type counterparts struct {
	Destination
	tree layout.Tree
	// exclude applies only to what is extra: a pattern such as *.xml is meant for the source.
	exclude layout.Globs
	files   []counterpart // by key
	// claimed marks the files that go by the name of an entry of the source. Only
	// claim and unclaimed use it, so all else may run beside them.
	claimed []bool
	// holdsCovered reports a container that is some record's data.
	holdsCovered bool
	// covers are the holders that may cover another, by that one's path.
	covers map[nameKey][]holder.Cover
	// rows are those of the stored map, unless that has a mapErr.
	rows   layout.Map
	mapErr error
}

// counterpart is a record, known by its stem and its suffix, or another file, known by its path.
type counterpart struct {
	key nameKey
	// spelling tells apart names that differ only in how their accents are composed.
	spelling uint32
	pairing  pairingKey // of a record that can be used
	suffix   unique.Handle[string]
	record   bool
	// plain marks what can be read, as against a link out of the tree or a pipe.
	plain    bool
	excluded bool
}

type nameKey [16]byte

func keyOf(rel string) nameKey {
	sum := sha256.Sum256([]byte(norm.NFC.String(rel)))
	return nameKey(sum[:16])
}

func spellingOf(rel string) uint32 { return crc32.ChecksumIEEE([]byte(rel)) }

func counterpartOf(e layout.Entry) counterpart {
	stem := e.Path
	if e.Kind == layout.Record {
		stem = layout.RecordStem(e.Path)
	}
	return counterpart{key: keyOf(stem), spelling: spellingOf(stem), pairing: keyOfPairing(e.Data), excluded: e.Kind == layout.Excluded || layout.IsSuperseded(e.Path),
		suffix: unique.Make(e.Path[len(stem):]), record: e.Kind == layout.Record, plain: e.Kind != layout.NotFollowed,
	}
}

// standsFor reports whether f, which has the name of e, is its copy. A record's
// counterparts among the records are found by their stem instead.
func (f counterpart) standsFor(e layout.Entry, isRecord bool) bool {
	bothRecords := isRecord && f.record
	return !bothRecords && f.plain == (e.Kind != layout.NotFollowed)
}

func (c *counterparts) read(ctx context.Context, source layout.Tree) {
	c.rows, c.mapErr = layout.ReadStored(c.tree.Files, c.tree.Root)
	c.covers = map[nameKey][]holder.Cover{}
	shelves := c.tree.Shelves()
	for e := range c.tree.Entries(ctx) {
		c.Files++
		if covers := shelves.CoversOf(e); covers != nil {
			c.covers[keyOf(e.Path)] = covers
		}
		c.holdsCovered = c.holdsCovered || e.Kind == layout.Container && len(e.Records) > 0
		file := counterpartOf(e)
		if e.Kind == layout.Record && e.Err != nil {
			file.plain = c.tree.CheckRecord(e.Path) == nil
			file.pairing++ // it pairs with nothing
		}
		c.files = append(c.files, file)
		isData := e.Kind == layout.Data || e.Kind == layout.Unprotected && !c.exclude.Match(e.Path)
		mayGoWithRecords := e.HoldsOnlyStamps() && e.Kind != layout.Data || layout.IsNamedLikeStamp(e.Path)
		if isData && !mayGoWithRecords && !c.HoldsData && !file.excluded {
			c.HoldsData = isCopy(source, e)
		}
	}
	slices.SortStableFunc(c.files, func(a, b counterpart) int { return bytes.Compare(a.key[:], b.key[:]) })
	c.claimed = make([]bool, len(c.files))
	for i, file := range c.files {
		c.claimed[i] = file.excluded
	}
}

func isCopy(source layout.Tree, e layout.Entry) bool {
	root := cmp.Or(source.DataRoot, source.Root)
	return source.Files.IsRegular(source.DataPath(layout.SpelledIn(source.Files, root, e.Path)))
}

// called returns the wanted entries with the stem, or the path: those that are
// spelled exactly so, or if there is none, those that are spelled otherwise.
func (c *counterparts) called(stem string, wanted func(counterpart) bool) (exact []int) {
	key := keyOf(stem)
	spelling := spellingOf(stem)
	var alike []int
	i, _ := slices.BinarySearchFunc(c.files, key, func(f counterpart, key nameKey) int { return bytes.Compare(f.key[:], key[:]) })
	for ; i < len(c.files) && c.files[i].key == key; i++ {
		switch {
		case !wanted(c.files[i]):
		case c.files[i].spelling == spelling:
			exact = append(exact, i)
		default:
			alike = append(alike, i)
		}
	}
	if exact == nil {
		return alike
	}
	return exact
}

// at returns the index of the entry at rel, if there is one.
func (c *counterparts) at(rel string) (int, bool) {
	for _, stem := range slices.Compact([]string{rel, layout.RecordStem(rel)}) {
		if found := c.called(stem, func(f counterpart) bool { return f.suffix.Value() == rel[len(stem):] }); len(found) > 0 {
			return found[0], true
		}
	}
	return 0, false
}

// holds reports whether a file at rel can be read.
func (c *counterparts) holds(rel string) bool {
	i, found := c.at(rel)
	return found && c.files[i].plain
}

func (c *counterparts) path(rel string) string {
	return c.tree.RecordPath(layout.SpelledIn(c.tree.Files, c.tree.Root, rel))
}

// inPlaceOf returns the file at rel, with the data of source and with covers of its own.
func (c *counterparts) inPlaceOf(source holder.Source, rel string) holder.Source {
	source.Path = c.path(rel)
	source.Covers = c.covers[keyOf(rel)]
	return source
}

// claim marks what goes by the name of an entry of the source, and returns those
// that can be read.
func (c *counterparts) claim(e layout.Entry) (names []string) {
	_, isRecord := layout.Stem(e.Path)
	if e.Kind != layout.Excluded {
		isRecord = e.Kind == layout.Record
	} else if e.InDataRoot || !c.exclude.Match(e.Path) {
		return nil
	}
	if i, found := c.at(e.Path); found && c.files[i].standsFor(e, isRecord) {
		c.claimed[i] = true
		if c.files[i].plain {
			names = append(names, e.Path)
		}
	}
	if !isRecord {
		return names
	}
	// The first release called the counterpart of a mapped FILE.xml FILE.xml.ers.
	stem, _ := layout.Stem(e.Path)
	for _, stem := range slices.Compact([]string{layout.RecordStem(e.Path), stem}) {
		for _, i := range c.called(stem, func(f counterpart) bool { return f.record && f.plain }) {
			c.claimed[i] = true
			names = append(names, stem+c.files[i].suffix.Value())
		}
	}
	return names
}

// unclaimed walks the destination again for the names of what nothing has claimed, if there is any.
func (c *counterparts) unclaimed(ctx context.Context, shard layout.Shard) iter.Seq[layout.Entry] {
	return func(yield func(layout.Entry) bool) {
		if !slices.Contains(c.claimed, false) {
			return
		}
		for e := range c.tree.Entries(ctx) {
			if counterpartOf(e).excluded {
				continue
			}
			i, found := c.at(e.Path)
			isClaimed := found && c.claimed[i]
			isExtra := !isClaimed && shard.Holds(e.Path) && !c.exclude.Match(e.Path)
			if isExtra && !yield(e) {
				return
			}
		}
	}
}
