package bench

import (
	"bytes"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/erskit/erskit/ers"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
)

func BenchmarkLargeData(b *testing.B) {
	erskit, data := build(b), large(b, "", "data", 2048, "")
	peer.Run(b, "", erskit, "create", data, "--tsa", "dev")
	c := measure(b, 3, command(erskit, "verify", "--integrity-only", data+".ers"), command("openssl", "dgst", "-sha256", data))
	b.ReportMetric(c[0].seconds/c[1].seconds, "times-openssl-dgst")
	b.ReportMetric(c[0].mebibytes, "MiB")
}

func BenchmarkLargeXML(b *testing.B) {
	erskit, data := build(b), large(b, "<list>", `<item b='2' a="1">some text</item>`+"\r\n", 500, "</list>")
	c := measure(b, 1,
		command(erskit, "create", data, "--to", "xml", "--tsa", "dev"),
		command(erskit, "verify", "--integrity-only", data+".ers.xml"),
		command(erskit, "c14n", data, "-o", data+".c14n"))
	b.ReportMetric(max(c[0].mebibytes, c[1].mebibytes, c[2].mebibytes), "MiB")
}

func BenchmarkLargeSignature(b *testing.B) {
	erskit, data := build(b), large(b, "", "data", 1024, "")
	dir := filepath.Dir(data)
	peer.Run(b, dir, "openssl", strings.Fields("req -x509 -nodes -subj /CN=signer -newkey rsa:2048 -keyout key -out cert")...)
	for name, flags := range map[string]string{"DER": "-outform DER", "BER": "-outform DER -stream", "PEM": "-outform PEM -stream"} {
		b.Run(name, func(b *testing.B) {
			out := b.TempDir()
			signature, protected, stripped := filepath.Join(out, "signature"), filepath.Join(out, "protected"), filepath.Join(out, "stripped")
			peer.Run(b, dir, "openssl", strings.Fields("cms -sign -binary -nodetach -signer cert -inkey key -in large -out "+signature+" "+flags)...)
			peak := 0.0
			for _, c := range measure(b, 1,
				command(erskit, "cms", "protect", signature, "-o", protected, "--tsa", "dev"),
				command(erskit, "verify", "--integrity-only", protected),
				command(erskit, "verify", "--integrity-only", protected, data),
				command(erskit, "verify", "--integrity-only", protected, erskit).exiting(1), // tries every coding
				command(erskit, "renew", protected, "--tsa", "dev"),
				command(erskit, "cms", "extract", protected, "-o", out),
				command(erskit, "cms", "strip", protected, "-o", stripped)) {
				peak = max(peak, c.mebibytes)
			}
			peer.Run(b, "", "cmp", signature, stripped)
			b.ReportMetric(peak, "MiB")
		})
	}
}

// longChain returns a record of "data" with that many time-stamps, each covering the one before.
func longChain(syntax ers.Syntax, count int) *ers.Record {
	h, leaf := ers.SHA256, ers.SHA256.Sum([]byte("data"))
	encode := func(stamps ...ers.Stamp) *ers.Record {
		return Must(Codecs[syntax].Encode(&ers.Evidence{Chains: []ers.Chain{{Stamps: stamps}}}))
	}
	var stamps []ers.Stamp
	for i := range count {
		token := By(Signer(), Year(2010).Add(time.Duration(i)*time.Hour)).Token("sha256", leaf)
		stamps = append(stamps, ers.Stamp{Hash: h, Token: token, TokenType: ers.RFC3161})
		leaf = Must(encode(stamps[i]).StampDigests(0, 0, h))[0]
	}
	return encode(stamps...)
}

func longList(syntax ers.Syntax, count int) *ers.Record {
	members := []string{"data"}
	for i := range count - 1 {
		members = append(members, fmt.Sprint(i))
	}
	return Create(syntax, At(2010), members...)
}

// BenchmarkLinear gives the cost per part of a record with ten times as many.
func BenchmarkLinear(b *testing.B) {
	erskit, dir := build(b), b.TempDir()
	root, data := Write(b, dir, "root", Root().Cert.Raw), Write(b, dir, "data", "data")
	for _, c := range []struct {
		name  string
		count int
		build func(ers.Syntax, int) *ers.Record
	}{{"time-stamps", 100, longChain}, {"hashes", 2_000, longList}} {
		for syntax := range Codecs {
			b.Run(c.name+"/"+string(syntax), func(b *testing.B) {
				var jobs []job
				for _, count := range []int{1, c.count, 10 * c.count} {
					jobs = append(jobs, command(erskit, "verify", "--trust", root, Write(b, dir, fmt.Sprint(count), c.build(syntax, count).Bytes()), data))
				}
				costs, peaks := measure(b, 61, jobs[0].bare(), jobs[1].bare(), jobs[2].bare()), measure(b, 3, jobs...)
				b.ReportMetric(costs[2].seconds*1000, "ms")
				b.ReportMetric((costs[2].seconds-costs[0].seconds)/(costs[1].seconds-costs[0].seconds)/10, "time-per-part-10x/1x")
				b.ReportMetric(peaks[2].mebibytes, "MiB")
				b.ReportMetric(peaks[2].mebibytes/peaks[1].mebibytes, "memory-10x/1x")
			})
		}
	}
}

// BenchmarkRefusal gives the worst cost of refusing a file that is as large as
// allowed and past another limit.
func BenchmarkRefusal(b *testing.B) {
	erskit, dir := build(b), b.TempDir()
	fill := func(unit string) string { return strings.Repeat(unit, (limits.RecordBytes-4096)/len(unit)) }
	record := func(chains string) string {
		return string(ber.EncodeSequence(ber.EncodeInt(1), ber.EncodeSequence(), ber.EncodeSequence([]byte(chains))))
	}
	stamp := func(fields ...[]byte) string {
		return record(string(ber.EncodeSequence(ber.EncodeSequence(fields...))))
	}
	xml := string(Create(ers.XML, At(2010), "data").Bytes())
	within := func(tag, content string) string { return strings.Replace(xml, tag, tag+content, 1) }
	signature := SignedData(nil, 1)
	var slowest, largest float64
	for name, build := range map[string]func() string{
		"size":        func() string { return record(fill("x") + fill("x")) },
		"nesting":     func() string { return "\x30\x80\x02\x01\x01" + fill("\x30\x80") },
		"chains":      func() string { return record(fill("\x30\x04\x30\x02\x30\x00")) },
		"time-stamps": func() string { return record(string(ber.EncodeSequence([]byte(fill("\x30\x02\x30\x00"))))) },
		"hashes":      func() string { return stamp(ber.Encode(ber.Context(2), ber.EncodeSequence([]byte(fill("\x04\x00"))))) },
		"attributes":  func() string { return stamp(ber.Encode(ber.Context(1), []byte(fill("\x30\x05\x06\x01\x01\x31\x00")))) },
		"certificates": func() string {
			t := ber.Open(At(2010).Token("sha256", make([]byte, 32)))
			kind, fields := t.Any().Full, t.Enter(ber.Context(0)).Enter(ber.Sequence)
			return stamp(ber.EncodeSequence(kind, ber.Encode(ber.Context(0), ber.EncodeSequence(fields.Any().Full, fields.Any().Full, fields.Any().Full, ber.Encode(ber.Context(0), []byte(fill("\x30\x00")))))))
		},
		"XML depth": func() string { return within("<HashTree>", fill("<a>")) },
		"XML nodes": func() string { return within("<HashTree>", fill("<a/>")) },
		"XML hashes": func() string {
			return within(`<Sequence Order="1">`, strings.Repeat("<DigestValue>"+strings.Repeat("A", 88)+"</DigestValue>\n", limits.HashesPerRecord))
		},
		"CMS signers": func() string {
			fields := ber.Open(signature)
			kind, data := fields.Any().Full, fields.Enter(ber.Context(0)).Enter(ber.Sequence)
			signers := ber.Encode(ber.Set, []byte(fill("\x30\x00")))
			return string(Indefinite(ber.EncodeSequence(kind, ber.Encode(ber.Context(0), ber.EncodeSequence(data.Any().Full, data.Any().Full, data.Any().Full, signers))), 4))
		},
	} {
		path := Write(b, dir, "hostile", build())
		if text, _ := exec.Command(erskit, "verify", path).CombinedOutput(); !bytes.Contains(text, []byte("past the limit")) {
			b.Fatalf("%s is not refused for a limit: %.300s", name, text)
		}
		c := measure(b, 3, command(erskit, "verify", "--integrity-only", path).exiting(2))[0]
		slowest, largest = max(slowest, c.seconds), max(largest, c.mebibytes)
	}
	b.ReportMetric(slowest, "s")
	b.ReportMetric(largest, "MiB")
}
