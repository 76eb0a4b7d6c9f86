package chart

import "image/color"

// Colour is the colour of a series. It also decides the shape of the series' markers.
type Colour int

// The first six are those of Okabe and Ito, and the next ones Paul Tol's. Colour-blind
// readers can tell apart those of either set.
const (
	Blue Colour = iota
	Vermilion
	Green
	Pink
	Orange
	SkyBlue
	Wine
	Indigo
	Olive
	Teal
	Purple
	Brown
	Rose
	Black
	DarkGrey
	Grey
	PaleGrey
)

var palette = [...]color.RGBA{
	Blue: {0, 114, 178, 255}, Vermilion: {213, 94, 0, 255}, Green: {0, 158, 115, 255},
	Pink: {204, 121, 167, 255}, Orange: {230, 159, 0, 255}, SkyBlue: {86, 180, 233, 255},
	Wine: {136, 34, 85, 255}, Indigo: {51, 34, 136, 255}, Olive: {153, 153, 51, 255}, Teal: {68, 170, 153, 255},
	Purple: {170, 68, 153, 255}, Brown: {102, 51, 0, 255}, Rose: {204, 102, 119, 255},
	Black: {0, 0, 0, 255}, DarkGrey: {100, 100, 100, 255}, Grey: {165, 165, 165, 255}, PaleGrey: {222, 222, 222, 255},
}

// RGBA makes a Colour a [color.Color].
func (c Colour) RGBA() (r, g, b, a uint32) { return palette[c].RGBA() }
