// Package noquery keeps Bubble Tea from asking the terminal for its background
// when the program starts, which takes five seconds if no answer comes. Go
// initialises packages in the order of their paths, so this one comes first.
package noquery

import "github.com/charmbracelet/lipgloss"

func init() { lipgloss.SetHasDarkBackground(true) }
