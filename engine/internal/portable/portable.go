// Package portable has elementary functions that give the same bits on every
// processor, so that a seed gives the same costs everywhere.
//
// Those of package math do not: some are written in assembly, and the compiler
// fuses x*y+z on processors that can. A conversion to float64 forbids that, so
// code whose rounding decides a cost wraps each product that feeds a sum.
package portable

import "math"

// Log returns the natural logarithm of a positive x.
func Log(x float64) float64 {
	m, e := math.Frexp(x)
	// Double a small m, so that it lies near 1. Written thus, it needs no jump that the processor must guess.
	factor := 1
	if m < math.Sqrt2/2 {
		factor = 2
	}
	m = float64(m * float64(factor))
	e -= factor - 1
	s := (m - 1) / (m + 1)
	z := float64(s * s)
	// horner adds three terms to the series 1 + z/3 + z²/5 + ..., which is summed from its end.
	horner := func(sum, a, b, c float64) float64 {
		sum = float64(sum*z) + a
		sum = float64(sum*z) + b
		return float64(sum*z) + c
	}
	sum := horner(1./19, 1./17, 1./15, 1./13)
	sum = horner(sum, 1./11, 1./9, 1./7)
	sum = horner(sum, 1./5, 1./3, 1)
	return float64(2*s*sum) + float64(float64(e)*math.Ln2)
}

// Exp returns e to the power x.
func Exp(x float64) float64 {
	e := math.Round(x / math.Ln2)
	r, sum := x-float64(e*math.Ln2), 1.0
	for i := 14.0; i > 0; i-- {
		sum = 1 + float64(sum*r)/i
	}
	return math.Ldexp(sum, int(e))
}

// SinCos returns the sine and cosine of an angle in degrees.
func SinCos(degrees float64) (sin, cos float64) {
	quarter := math.Round(degrees / 90)
	x := float64((degrees - float64(quarter*90)) * (math.Pi / 180))
	z := float64(x * x)
	sin, cos = 1, 1
	for _, c := range [...][2]float64{
		{1. / (16 * 17), 1. / (15 * 16)}, {1. / (14 * 15), 1. / (13 * 14)}, {1. / (12 * 13), 1. / (11 * 12)},
		{1. / (10 * 11), 1. / (9 * 10)}, {1. / (8 * 9), 1. / (7 * 8)}, {1. / (6 * 7), 1. / (5 * 6)},
		{1. / (4 * 5), 1. / (3 * 4)}, {1. / (2 * 3), 1. / (1 * 2)},
	} {
		sin, cos = 1-float64(sin*z*c[0]), 1-float64(cos*z*c[1])
	}
	sin = float64(sin * x)
	for range int(quarter) & 3 {
		sin, cos = cos, -sin
	}
	return sin, cos
}
