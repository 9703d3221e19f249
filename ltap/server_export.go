package ltap

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/erskit/erskit/convert"
	"github.com/erskit/erskit/ers"
	"github.com/erskit/erskit/internal/archiving/guard"
	"github.com/erskit/erskit/internal/disk/atomicfile"
	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/ltap/internal/store"
	"github.com/erskit/erskit/verify"
)

// export answers with two elements: the data with its metadata, and the record.
// Trust is not judged, so that evidence can be fetched whatever has expired.
func (x *exchange) export(object *store.Object, path string) (answer, error) {
	syntax := ers.Syntax(cmp.Or(x.request.Information.BindingInfo.Attribute(AttributeSyntax), x.requestMetaData().Attribute(AttributeSyntax)))
	if syntax != "" && !slices.Contains(syntaxes, syntax) {
		return answer{}, rejection("the syntax must be asn1 or xml")
	}
	var d Description
	var result *convert.Result
	content, err := x.openData(path)
	data := rawData{bytes: content}.object()
	if err == nil {
		err = checkUnchanged(object, data)
	}
	if err == nil {
		result, err = x.recordIn(syntax, path, data)
	}
	if refused, ok := errors.AsType[*verify.RefusedError](err); ok {
		d.include(refused.Report)
		return attest(object, d)
	}
	if err != nil {
		if d, err = d.conclude(err); err != nil {
			return answer{}, err
		}
		return attest(object, d)
	}
	d.include(result.Report)
	d.Syntax = result.Record.Syntax
	d.Method = result.Method
	a, err := attest(object, d)
	if err != nil {
		return a, err
	}
	a.data[0].Content, err = x.contentOf(object.Form, content)
	record := result.Record.Bytes()
	mediaType := "application/octet-stream"
	if d.Syntax == ers.XML {
		mediaType = "application/xml"
	}
	a.data = append(a.data, Element{
		Content:  Opaque(record),
		MetaData: MetaData{Attribute(AttributeDatatype, mediaType), Attribute(AttributeSyntax, string(d.Syntax))},
	})
	return a, cmp.Or(err, x.memory.take(int64(len(record))))
}

func (x *exchange) requestMetaData() MetaData {
	if len(x.request.Data) == 0 {
		return nil
	}
	return x.request.Data[0].MetaData
}

// openData keeps the file open, so that what is verified is what is sent even
// if the object is deleted meanwhile.
func (x *exchange) openData(path string) (_ *io.SectionReader, err error) {
	if x.exported, err = os.Open(path); err != nil {
		return nil, err
	}
	info, err := x.exported.Stat()
	if err != nil {
		return nil, err
	}
	return io.NewSectionReader(x.exported, 0, info.Size()), nil
}

func (x *exchange) contentOf(form store.Form, data *io.SectionReader) (Content, error) {
	switch form {
	case store.Text:
		return rawData{ber.UTF8String, data}, nil
	case store.Structured:
		der, err := joined(pieces{data}, x.memory.take(data.Size()))
		if err != nil {
			return nil, err
		}
		return parseMetaData(der)
	default:
		return rawData{ber.OctetString, data}, nil
	}
}

// recordIn returns the object's verified record in the syntax, or with none
// named in one that it is stored in.
func (x *exchange) recordIn(syntax ers.Syntax, path string, data *ers.Object) (*convert.Result, error) {
	order := syntaxes
	if syntax == ers.XML {
		order = []ers.Syntax{ers.XML, ers.ASN1}
	}
	for _, stored := range order {
		record, err := readRecord(path, stored)
		switch {
		case err != nil:
			return nil, err
		case record == nil:
			continue
		case syntax != "" && record.Syntax != syntax:
			return x.convert(record, syntax, path, data)
		}
		result := &convert.Result{Record: record, Method: Stored}
		if record.Sealed() {
			result.Method = convert.Sealed
		} else if record.Source() != nil {
			result.Method = convert.Carried
		}
		result.Report, err = verify.Integrity().Check(x.ctx, record, data)
		return result, err
	}
	return nil, damage("the store has lost the records")
}

// convert seals where it must and can, and otherwise carries.
func (x *exchange) convert(record *ers.Record, to ers.Syntax, path string, data *ers.Object) (*convert.Result, error) {
	result, err := convert.Convert(x.ctx, record, []*ers.Object{data}, convert.Options{To: to, TSA: x.options.TSA})
	if err != nil {
		x.options.Log.Warn("a conversion is tried again without a seal", "error", err)
		result, err = convert.Convert(x.ctx, record, []*ers.Object{data}, convert.Options{To: to})
	}
	if limits.WasExceeded(err) {
		return nil, rejection(err.Error() + "; export in " + string(record.Syntax))
	}
	if none, ok := errors.AsType[*convert.NoMethodError](err); ok {
		return nil, rejection(none.Cause + ", and no seal could be made; try later, or export in " + string(record.Syntax))
	}
	if err == nil && result.Method == convert.Sealed {
		// A seal is evidence: it is kept and renewed, and costs one time-stamp only.
		if _, err = new(guard.Guard).Write(x.ctx, guard.Write{Path: recordPath(path, to), Content: atomicfile.Content(result.Record.Bytes())}); errors.Is(err, fs.ErrExist) {
			err = nil
		}
	}
	return result, err
}
