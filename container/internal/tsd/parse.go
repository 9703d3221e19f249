package tsd

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/erskit/erskit/internal/table/limits"
	"github.com/erskit/erskit/internal/wire/ber"
	"github.com/erskit/erskit/internal/wire/cmstype"
)

// envelope is a TimeStampedData (RFC 5544 §2). Only its content stays in the file.
type envelope struct {
	dataURI  string
	metaData *metaData
	// contentAt is the offset of the content field, or 0 if that is absent.
	contentAt int64
	evidence  ber.Element
}

type metaData struct {
	der           []byte
	hashProtected bool
	fileName      string
}

// The choices of Evidence. Their tags are implicit (RFC 5544 Appendix A).
var (
	tstEvidence   = ber.Context(0)
	ersEvidence   = ber.Context(1)
	otherEvidence = ber.Context(2)
)

func parse(file *io.SectionReader) (*envelope, error) {
	s := scan(file, 0)
	if err := enterEnvelope(s); err != nil {
		return nil, err
	}
	e := &envelope{}
	for _, optional := range []struct {
		tag  ber.Tag
		read func(*scanner) error
	}{{ber.IA5String, e.readURI}, {ber.Sequence, e.readMetaData}, {ber.OctetString, e.passContent}} {
		h, err := s.peek()
		isPresent := h.Tag == optional.tag || h.Tag == optional.tag|ber.Constructed
		if err == nil && isPresent {
			err = optional.read(s)
		}
		if err != nil {
			return nil, err
		}
	}
	var err error
	if e.evidence, err = s.value("the evidence of a TimeStampedData", limits.RecordBytes); err != nil {
		return nil, err
	}
	return e, s.finish()
}

// enterEnvelope reads as far as the version.
func enterEnvelope(s *scanner) error {
	if err := s.enter(ber.Sequence); err != nil {
		return err
	}
	kind, err := field(s)
	if err != nil {
		return err
	}
	if ber.NewReader(kind.Full).OID() != cmstype.TimeStampedData {
		return errors.New("it has another content type")
	}
	if err := cmp.Or(s.enter(ber.Context(0)), s.enter(ber.Sequence)); err != nil {
		return err
	}
	number, err := field(s)
	if err != nil {
		return err
	}
	r := ber.NewReader(number.Full)
	if version := r.Int(ber.Integer); version != 1 {
		r.Fail(fmt.Errorf("its version is %d, and only 1 is defined", version))
	}
	return r.Err()
}

func field(s *scanner) (ber.Element, error) {
	return s.value("a field before the content of a TimeStampedData", limits.TSDFieldBytes)
}

func (e *envelope) readURI(s *scanner) error {
	value, err := field(s)
	if err != nil {
		return err
	}
	text, err := value.Octets()
	e.dataURI = string(text)
	return err
}

func (e *envelope) readMetaData(s *scanner) error {
	value, err := field(s)
	if err != nil {
		return err
	}
	r := ber.Open(value.Full)
	if !r.Peek(ber.Boolean) {
		return errors.New("its metadata lacks hashProtected")
	}
	e.metaData = &metaData{hashProtected: r.Flag(ber.Boolean)}
	name, _ := r.Optional(ber.UTF8String)
	e.metaData.fileName = string(name.Body)
	e.metaData.der, err = ber.ToDER(value)
	return cmp.Or(r.Err(), err)
}

func (e *envelope) passContent(s *scanner) error {
	e.contentAt = s.Offset()
	return s.octets().pass()
}

// element is a TimeStampAndCRL.
type element struct {
	ber.Element
	token, crl []byte
}

func elementsOf(evidence ber.Element) (elements []element, err error) {
	r := ber.NewReader(evidence.Body)
	for r.More() {
		if len(elements) == limits.TSDTimeStamps {
			return nil, limits.Exceeded("time-stamps in a TimeStampedData", limits.TSDTimeStamps)
		}
		whole := r.Next(ber.Sequence)
		fields := r.Over(whole.Body)
		token := fields.Next(ber.Sequence)
		crl, _ := fields.Optional(ber.Sequence)
		fields.End()
		elements = append(elements, element{whole, token.Full, crl.Full})
	}
	if len(elements) == 0 {
		r.Fail(errors.New("it holds no time-stamp"))
	}
	return elements, r.Err()
}
