package ltap

import (
	"context"
	"errors"
	"io/fs"
	"log/slog"
	"strings"
	"time"

	"github.com/erskit/erskit/ltap/internal/store"
	"github.com/erskit/erskit/verify"
)

// exchange is one request on its way to a response.
type exchange struct {
	*Server
	*holdings
	ctx     context.Context
	owner   string
	request *Request
	touched []string // the references of the objects worked on, for the log
}

// answer is the part of a response that an operation decides.
type answer struct {
	status Status
	reason string
	data   []Element
}

func (x *exchange) respond() (*Response, error) {
	information := x.request.Information
	now := time.Now()
	information.Serial = x.nextSerial(now)
	information.RequestTime = now.Truncate(time.Millisecond)
	a, err := x.operate()
	if reason, ok := errors.AsType[rejection](err); ok {
		a = answer{status: Rejection, reason: string(reason)}
	} else if err != nil {
		return nil, err
	}
	level := slog.LevelInfo
	if a.status == Waiting {
		information.NextTime = x.pollTime(now)
		level = slog.LevelDebug
	}
	x.log(level, &information, a)
	notice := Notice{Status: a.status, ErrorInformation: a.reason, TransactionID: x.request.TransactionID}
	return &Response{Information: &information, Notice: notice, Data: a.data}, nil
}

func (x *exchange) log(level slog.Level, information *Information, a answer) {
	if !x.options.Log.Enabled(x.ctx, level) {
		return
	}
	attributes := []slog.Attr{
		slog.String("serial", information.Serial.String()), slog.String("client", x.owner),
		slog.String("service", information.Service.String()), slog.String("status", a.status.String()),
	}
	if len(x.touched) > 0 {
		attributes = append(attributes, slog.String("reference", strings.Join(x.touched, " ")))
	}
	if a.reason != "" {
		attributes = append(attributes, slog.String("reason", a.reason))
	}
	x.options.Log.LogAttrs(x.ctx, level, "request", attributes...)
}

func (x *exchange) operate() (answer, error) {
	if x.request.Information.ExtendedService != "" {
		return answer{}, rejection("no extended service is offered")
	}
	switch x.request.Information.Service {
	case ServiceArchive:
		return x.archive()
	case ServiceDelete:
		return x.delete()
	case ServiceExport:
		return x.onObject(x.export)
	case ServiceStatus:
		return x.onObject(x.status)
	case ServiceVerify:
		return x.onObject(x.verify)
	case ServiceListIDs:
		return x.list()
	}
	return answer{}, rejection("the service type is none of the six basic ones")
}

// operation answers about an archived object, whose data is at path.
type operation func(object *store.Object, path string) (answer, error)

// onObject runs an operation on the one archived object that the request names.
func (x *exchange) onObject(operation operation) (answer, error) {
	found, _, err := x.subject()
	if err != nil {
		return answer{}, err
	}
	return x.onFound(found, operation)
}

func waitingFor(found *store.Found) answer {
	return answer{status: Waiting, data: []Element{{Content: Artifact(found.Reference)}}}
}

func (x *exchange) onFound(found *store.Found, operation operation) (answer, error) {
	x.touched = append(x.touched, found.Reference)
	if found.Waiting {
		return waitingFor(found), nil
	}
	var a answer
	data := x.store.Data(found.Entry)
	object, err := store.Describe(data)
	if err == nil {
		a, err = operation(object, data)
	} else if errors.Is(err, fs.ErrNotExist) || errors.Is(err, store.ErrDescription) {
		d := Description{Verdict: verify.Invalid, Received: found.Received}
		a = answer{Rejection, "the store has lost the object or its description", []Element{{Content: Reference(found.Reference), MetaData: MetaData{d.item()}}}}
		err = nil
	}
	// A file is also missing when the client has deleted the object meanwhile.
	if (err != nil || a.status == Rejection) && !x.store.Holds(found.Entry) {
		return answer{}, errUnknown
	}
	return a, err
}

func (x *exchange) delete() (answer, error) {
	found, several, err := x.subject()
	switch {
	case err == errUnknown: // §6.3: the client cannot tell whether it ever existed
		return answer{}, nil
	case err != nil:
		return answer{}, err
	case several:
		return answer{}, rejection("several objects match; name one by its reference")
	case found.Waiting:
		return waitingFor(found), nil
	}
	x.touched = append(x.touched, found.Reference)
	return answer{}, x.store.Delete(found.Entry)
}

// list starts with the object that the request names, if any (§6.6).
func (x *exchange) list() (answer, error) {
	start := x.request.Information.StartTime
	wantsArtifacts := false
	if data := x.request.Data; len(data) > 1 || len(data) == 1 && !data[0].namesNothing() {
		first, _, err := x.subject()
		if err != nil {
			return answer{}, err
		}
		_, wantsArtifacts = data[0].Content.(Artifact)
		if first.Received.After(start) {
			start = first.Received
		}
	}
	references, err := x.store.List(x.owner, start, x.request.Information.NextTime, x.options.PageSize+1)
	var a answer
	if len(references) > x.options.PageSize {
		a.status = More
		references = references[:x.options.PageSize]
	}
	for _, reference := range references {
		var content Content = Reference(reference)
		if wantsArtifacts {
			content = Artifact(reference)
		}
		a.data = append(a.data, Element{Content: content})
	}
	return a, err
}
