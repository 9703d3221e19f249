package generator

import (
	"reflect"
	"regexp"
	"strings"

	"github.com/erskit/erskit/conformance/internal/manifest"
)

// area is a type whose exported methods are scenarios. A method's name gives the
// id, and the type of its parameter the syntaxes in which it is built.
type area struct {
	scenarios reflect.Value
	needs     []feature
}

func areaOf[Scenarios ~struct{}](needs ...feature) area {
	return area{reflect.ValueOf(Scenarios{}), needs}
}

// The order decides which of two equal vectors gives its name to their file.
var areas = []area{
	areaOf[trees](), areaOf[groups](), areaOf[renewal](), areaOf[encoding](), areaOf[c14n](),
	areaOf[tokens](), areaOf[trust](), areaOf[revocation](), areaOf[history](), areaOf[algorithms](),
	areaOf[policy](), areaOf[cms](), areaOf[draft](), areaOf[conversion](), areaOf[profiles](),
}

// addArea is for the init function of a later area, all of whose vectors need the features.
func addArea[Scenarios ~struct{}](needs ...feature) {
	areas = append(areas, areaOf[Scenarios](needs...))
}

type (
	inBoth  struct{ *vector }
	inASN1  struct{ *vector }
	inXML   struct{ *vector }
	inCMS   struct{ *vector }
	inXAIP  struct{ *vector }
	inASiC  struct{ *vector }
	inXAdES struct{ *vector }
	inTSD   struct{ *vector }
)

type scenario struct {
	id, syntax string
	needs      []feature
	build      func(*vector)
}

var wordStart = regexp.MustCompile(`([a-z0-9])([A-Z])`)

// afterAcronym finds the word that follows capitals, as in CRLKeptIn.
var afterAcronym = regexp.MustCompile(`([A-Z])([A-Z][a-z])`)

func kebab(name string) string {
	return strings.ToLower(afterAcronym.ReplaceAllString(wordStart.ReplaceAllString(name, "$1-$2"), "$1-$2"))
}

func scenarios() (all []scenario) {
	for _, area := range areas {
		for method, function := range area.scenarios.Methods() {
			add := func(build func(*vector), syntaxes ...string) {
				for _, syntax := range syntaxes {
					all = append(all, scenario{kebab(area.scenarios.Type().Name()) + "." + kebab(method.Name), syntax, area.needs, build})
				}
			}
			switch build := function.Interface().(type) {
			case func(inBoth):
				add(func(v *vector) { build(inBoth{v}) }, manifest.ASN1, manifest.XML)
			case func(inASN1):
				add(func(v *vector) { build(inASN1{v}) }, manifest.ASN1)
			case func(inXML):
				add(func(v *vector) { build(inXML{v}) }, manifest.XML)
			case func(inCMS):
				add(func(v *vector) { build(inCMS{v}) }, manifest.CMS)
			case func(inXAIP):
				add(func(v *vector) { build(inXAIP{v}) }, manifest.XAIP)
			case func(inASiC):
				add(func(v *vector) { build(inASiC{v}) }, manifest.ASiC)
			case func(inXAdES):
				add(func(v *vector) { build(inXAdES{v}) }, manifest.XAdES)
			case func(inTSD):
				add(func(v *vector) { build(inTSD{v}) }, manifest.TSD)
			default:
				panic(method.Name + " is not a scenario")
			}
		}
	}
	return all
}
