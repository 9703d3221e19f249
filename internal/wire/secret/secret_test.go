package secret_test

import (
	"testing"

	"github.com/erskit/erskit/internal/wire/secret"
)

func TestURL(t *testing.T) {
	for address, want := range map[string]string{
		"https://u:p@tsa.example/x?key=k#f":  "https://tsa.example/x",
		"https://tsa.example/?mail=a@b&k=v":  "https://tsa.example/",
		"https://u:p/q@tsa.example/":         "https://tsa.example/",
		"https://u:p?q@tsa.example/":         "https://xxxxx",
		"https://tsa.example/%zz?key=k":      "https://tsa.example/%zz",
		"/login?key=k&next=https://example/": "/login",
		"u:p@proxy:3128":                     "proxy:3128",
		"dev":                                "dev",
	} {
		if got := secret.URL(address); got != want {
			t.Errorf("%s becomes %s", address, got)
		}
	}
}
