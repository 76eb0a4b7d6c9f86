package table

import (
	"io"
	"strings"
	"testing"
)

// letters yields x for ever.
type letters struct{}

func (letters) Read(p []byte) (int, error) { return copy(p, strings.Repeat("x", len(p))), nil }

func TestAnObjectJustOverTheLimitIsRefused(t *testing.T) {
	object := io.MultiReader(strings.NewReader(`{"note":"`), io.LimitReader(letters{}, maxRecord), strings.NewReader(`"}`))
	if _, err := fromJSON("x", object, nil, nil); err == nil || !strings.Contains(err.Error(), "256 MiB") {
		t.Errorf("got %v", err)
	}
}
