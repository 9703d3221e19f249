package container_test

import (
	"reflect"
	"regexp"
	"testing"

	"github.com/erskit/erskit/container"
	. "github.com/erskit/erskit/internal/dev/fixture"
	"github.com/erskit/erskit/internal/dev/peer"
)

// The types are aliases, so only their comments can show their members.
func TestGoDocShowsEveryFieldAndMethod(t *testing.T) {
	for _, alias := range []reflect.Type{
		reflect.TypeFor[container.Container](), reflect.TypeFor[container.Contents](), reflect.TypeFor[container.Record](),
		reflect.TypeFor[container.Object](), reflect.TypeFor[container.Edit](),
	} {
		var members []string
		withMethods := alias
		if alias.Kind() == reflect.Struct {
			withMethods = reflect.PointerTo(alias)
			for field := range alias.Fields() {
				if field.IsExported() {
					members = append(members, field.Name)
				}
			}
		}
		for method := range withMethods.Methods() {
			members = append(members, method.Name)
		}
		shown := peer.Run(t, "", "go", "doc", ".", alias.Name())
		for _, name := range members {
			if !Must(regexp.Match(`(?m)^\s+(func \(.*\) )?`+name+`[ (]`, shown)) {
				t.Errorf("go doc does not show %s.%s", alias.Name(), name)
			}
		}
	}
}
