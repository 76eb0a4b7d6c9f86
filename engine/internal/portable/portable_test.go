package portable

import (
	"math"
	"testing"
)

func TestAgreesWithPackageMath(t *testing.T) {
	near := func(name string, x, got, want float64) {
		if math.Abs(got-want) > 1e-13*max(1, math.Abs(want)) {
			t.Errorf("%s(%g) = %g, want %g", name, x, got, want)
		}
	}
	for x := -360.0; x <= 360; x += 0.37 {
		sin, cos := SinCos(x)
		near("sin", x, sin, math.Sin(x*math.Pi/180))
		near("cos", x, cos, math.Cos(x*math.Pi/180))
		near("Exp", x/9, Exp(x/9), math.Exp(x/9))
		near("Log", math.Exp(x), Log(math.Exp(x)), x)
	}
}
