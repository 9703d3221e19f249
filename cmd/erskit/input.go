package main

import (
	"cmp"
	"errors"

	"github.com/erskit/erskit/anyers"
	"github.com/erskit/erskit/asn1ers/cms"
)

// openCMS opens the first argument of a cms command.
func openCMS(name string) (message *cms.Container, err error) {
	err = rereadable(name, func(path string) error {
		_, err := anyers.ReadFile(path)
		kind, isOther := errors.AsType[*anyers.NotRecordError](err)
		switch {
		case !isOther:
			return cmp.Or(err, errors.New(path+": not a CMS container: it is an evidence record; name the container first"))
		case !kind.CMS && !kind.TimeStamp: // a token is a signature too
			return errors.New(path + ": not a CMS container: it looks like " + kind.LooksLike)
		}
		message, err = cms.Open(path)
		return err
	})
	return message, err
}

func closeCMS(message *cms.Container) { _ = message.Close() } // it was only read
