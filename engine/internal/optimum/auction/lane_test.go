package auction

import (
	"slices"
	"testing"
)

func TestChainsThatGoOnKeepTheirOrder(t *testing.T) {
	chains := []chain{{7, 1}, {nobody, 2}, {3, 3}, {5, 4}, {nobody, 5}}
	ended := moveEndedFirst(chains)
	if want := []chain{{7, 1}, {3, 3}, {5, 4}}; !slices.Equal(chains[ended:], want) {
		t.Errorf("%v go on, want %v", chains[ended:], want)
	}
}
