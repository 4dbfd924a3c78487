package canvas

// A Rect is a rectangle of cells.
type Rect struct{ X, Y, W, H int }

// Has reports whether a cell is inside r.
func (r Rect) Has(x, y int) bool { return r.X <= x && x < r.X+r.W && r.Y <= y && y < r.Y+r.H }

// Inside returns r without its border.
func (r Rect) Inside() Rect { return Rect{r.X + 1, r.Y + 1, max(0, r.W-2), max(0, r.H-2)} }

// Columns divides r from left to right, in proportion to the weights.
func (r Rect) Columns(weights ...int) (parts []Rect) {
	total := 0
	for _, weight := range weights {
		total += weight
	}
	passed := 0
	for _, weight := range weights {
		left := r.W * passed / total
		passed += weight
		right := r.W * passed / total
		parts = append(parts, Rect{r.X + left, r.Y, right - left, r.H})
	}
	return parts
}

// Rows divides r from top to bottom, in proportion to the weights.
func (r Rect) Rows(weights ...int) (parts []Rect) {
	for _, column := range r.transposed().Columns(weights...) {
		parts = append(parts, column.transposed())
	}
	return parts
}

func (r Rect) transposed() Rect { return Rect{r.Y, r.X, r.H, r.W} }

// Clamp returns the number nearest to n from least to most. If those cross, it returns least.
func Clamp(n, least, most int) int {
	n = min(n, most)
	return max(n, least)
}
