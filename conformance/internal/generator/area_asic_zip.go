package generator

import (
	"bytes"
	"slices"
)

func (asic) Deflated(v inASiC) {
	v.should(zipFormat, "The entries are deflated, with their sizes before or after them, and the record covers what they expand to.")
	entries := []entry{contract.entry(), v.recordEntry(contract)}
	for i := range entries {
		entries[i].deflated = true
		entries[i].streamed = v.each("sizes-before", "sizes-after") == "sizes-after"
	}
	v.present(simple, entries...)
}

func (asic) EntryRepeated(v inASiC) {
	v.should(zipFormat, "Two entries have the data file's name, so that one could be hashed and the other extracted.")
	entries := []entry{contract.entry(), v.recordEntry(contract)}
	at := oneOf(v.vector, map[string]int{"forgery-first": 0, "forgery-last": 2})
	if v.unreadable() {
		entries = slices.Insert(entries, at, forged.entry())
	}
	v.present(simple, entries...)
}

func (asic) ZipMalformed(v inASiC) {
	v.should(zipFormat, "The ZIP gives a reader of its directory other files than one that reads from its start, or is damaged.")
	data := contract.entry()
	v.present(simple, data, v.recordEntry(contract))
	v.spoil(oneOf(v.vector, map[string]edit{
		"local-name-differs": func(b []byte) []byte { return bytes.Replace(b, []byte(data.name), []byte("contract.exe"), 1) },
		"local-size-differs": func(b []byte) []byte {
			size := len(data.content)
			return bytes.Replace(b, slices.Concat(u32(size), u32(size)), slices.Concat(u32(size-14), u32(size-14)), 1)
		},
		"another-zip-before":   func(b []byte) []byte { return append(zipped("", simple.mimetype(), forged.entry()), b...) },
		"local-method-differs": func(b []byte) []byte { return slices.Concat(b[:8], u16(8), b[10:]) },
		"local-mark-wrong":     substitute(`(.)PK\x03\x04`, "${1}PK\x03\x05"),
		"checksum-wrong":       func(b []byte) []byte { return bytes.Replace(b, contract.stored, forgery.stored, 1) },
		"bytes-after-end":      func(b []byte) []byte { return append(b, "paid"...) },
		"truncated":            func(b []byte) []byte { return b[:len(b)-10] },
	}))
	v.arguableIf("bytes-after-end")
}

func (asic) EntryHidden(v inASiC) {
	v.should(zipFormat, "A forgery under the data file's name is left out of the directory, so only a reader that streams finds it.")
	entries := []entry{contract.entry(), v.recordEntry(contract)}
	at := oneOf(v.vector, map[string]int{"between": 1, "last": 2})
	if v.unreadable() {
		entries = slices.Insert(entries, at, entry{name: forged.name(), content: forged.stored, unlisted: true})
	}
	v.present(simple, entries...)
}

func (asic) EntryLeadsOutside(v inASiC) {
	v.unclear(zipFormat, "An entry that no manifest lists has a name that would be extracted outside the folder. No standard has a verifier refuse it.")
	name := oneOf(v.vector, map[string]string{"parent": "../receipt.txt", "backslash": `..\receipt.txt`, "absolute": "/receipt.txt", "drive": "C:/receipt.txt"})
	v.presentWith(v.usualManifest(), contract.entry(), annex.entry(), entry{name: either(v.unreadable(), name, receipt.name()), content: receipt.stored})
}

func (asic) EntryMalformed(v inASiC) {
	v.should(zipFormat, "The record covers the data file, but its entry is one that readers would extract in different ways.")
	data := contract.entry()
	change := oneOf(v.vector, map[string]func(){
		"nul-in-name":       func() { data.name += "\x00.exe" },
		"symbolic-link":     func() { data.mode = 0o120777 },
		"link-by-field":     func() { data.modeInField = 0o120777 },
		"locally-encrypted": func() { data.localFlags = 1 },
		"second-name": func() {
			data.localExtra = unicodePathField(data.name, "other.txt")
		},
		"longer-than-stated": func() {
			data.deflated = true
			data.surplus = -14
		},
		"shorter-than-stated": func() {
			data.deflated = true
			data.surplus = 14
		},
		"data-after-stream": func() {
			data.deflated = true
			data.stored = append(deflated(data.content), forgery.stored...)
		},
		"stream-unfinished": func() {
			data.deflated = true
			data.stored = append([]byte{0}, deflated(data.content)[1:]...)
		},
	})
	v.arguableIf("nul-in-name", "second-name", "symbolic-link", "link-by-field")
	if v.unreadable() {
		change()
	}
	v.present(simple, data, v.recordEntry(contract))
}

func (asic) UnreadEntryMalformed(v inASiC) {
	v.should(zipFormat, "An entry that no manifest lists is a folder with content, or is stored and has two sizes.")
	bad := oneOf(v.vector, map[string]entry{
		"folder": {name: "receipt/", content: receipt.stored}, "two-sizes": {name: receipt.name(), content: receipt.stored, surplus: 1},
	})
	v.arguableIf("folder")
	v.presentWith(v.usualManifest(), contract.entry(), annex.entry(), either(v.unreadable(), bad, receipt.entry()))
}

func (asic) UnreadEntryDamaged(v inASiC) {
	v.unclear(zipFormat, "An entry that no manifest lists has a wrong checksum. No standard has a verifier read it.")
	other := receipt.entry()
	if v.unreadable() {
		other.stored = bytes.ToUpper(other.content)
	}
	v.presentWith(v.usualManifest(), contract.entry(), annex.entry(), other)
}

func (asic) UnreadEntryHidesAnother(v inASiC) {
	v.unclear(zipFormat, "Within an entry that no manifest lists stands a forgery of the data file, which a reader that streams takes for the next entry.")
	outer := oneOf(v.vector, map[string]entry{
		"file": {name: "notes.txt", deflated: true}, "folder": {name: "notes/", deflated: true}, "stored": {name: "notes.txt"},
	})
	outer.streamed = true
	if v.unreadable() {
		inner := zipped("", outer, forged.entry())
		start := bytes.Index(inner, []byte(outer.name)) + len(outer.name)
		outer.stored = inner[start:bytes.Index(inner, []byte("PK\x01\x02"))]
		outer.content = either(outer.deflated, nil, outer.stored)
	}
	v.presentWith(v.usualManifest(), contract.entry(), annex.entry(), outer)
}

func (asic) EntryWithTwoNames(v inASiC) {
	v.unclear(zipFormat, "The Unicode Path field of an entry gives another name than its header, or two headers spell one name. Readers may ignore the field.")
	named := func(header, path string) entry {
		return entry{name: header, unicodePath: path, content: receipt.stored}
	}
	others := oneOf(v.vector, map[string][]entry{
		"utf-8":       {named("Entwürfe.txt", "Verträge.txt")},
		"code-page":   {named("Entw\x81rfe.txt", "Verträge.txt")},
		"same-header": {named("Vertr\x84ge.txt", "Verträge.txt"), named("Vertr\x84ge.txt", "VertrДge.txt")},
	})
	if !v.unreadable() {
		others = []entry{named("Vertr\x84ge.txt", "Verträge.txt")}
	}
	v.presentWith(v.usualManifest(), append([]entry{contract.entry(), annex.entry()}, others...)...)
}
