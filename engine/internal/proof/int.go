package proof

import (
	"cmp"
	"math/big"
)

// Int is an immutable integer of any size. It costs no allocation while it is
// small, as nearly all slopes on an HST are.
type Int struct {
	small int64 // if big is nil; within ±smallLimit, so that a sum cannot overflow
	big   *big.Int
}

const smallLimit = 1 << 61

// NewInt returns n as an Int.
func NewInt(n int64) Int {
	if n <= -smallLimit || n >= smallLimit {
		return Int{big: big.NewInt(n)}
	}
	return Int{small: n}
}

// FromBig returns n, which must not be changed later, as an Int.
func FromBig(n *big.Int) Int {
	if n.BitLen() <= 61 {
		return Int{small: n.Int64()}
	}
	return Int{big: n}
}

// Big returns a as a big.Int, which must not be changed.
func (a Int) Big() *big.Int {
	if a.big != nil {
		return a.big
	}
	return big.NewInt(a.small)
}

// Plus returns a + b.
func (a Int) Plus(b Int) Int {
	if a.big == nil && b.big == nil {
		return NewInt(a.small + b.small)
	}
	return FromBig(new(big.Int).Add(a.Big(), b.Big()))
}

// Minus returns a − b.
func (a Int) Minus(b Int) Int {
	if a.big == nil && b.big == nil {
		return NewInt(a.small - b.small)
	}
	return FromBig(new(big.Int).Sub(a.Big(), b.Big()))
}

// Times returns a × b.
func (a Int) Times(b Int) Int {
	if estimate := float64(a.small) * float64(b.small); a.big == nil && b.big == nil && estimate < smallLimit && estimate > -smallLimit {
		return NewInt(a.small * b.small)
	}
	return FromBig(new(big.Int).Mul(a.Big(), b.Big()))
}

// Cmp returns the sign of a − b.
func (a Int) Cmp(b Int) int {
	if a.big == nil && b.big == nil {
		return cmp.Compare(a.small, b.small)
	}
	return a.Big().Cmp(b.Big())
}

func (a Int) String() string { return a.Big().String() }
