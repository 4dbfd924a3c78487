package tui

import (
	"fmt"
	"time"

	"awndb/tui/internal/canvas"
	"awndb/tui/internal/command"

	tea "github.com/charmbracelet/bubbletea"
)

// speeds are in steps a second.
var speeds = []int{1, 2, 5, 10, 20, 60, 200, 1000, 10_000}

const usualSpeed = 2 // an index of speeds

// A player takes steps by itself.
type player struct {
	on    bool
	speed int // an index of speeds
	round beat
}

// A beat asks for the next steps. One from before the last pause is dropped.
type beat int

func (a *app) togglePlay() {
	a.player.on = !a.player.on
	a.player.round++
	a.onBeat(a.player.round)
}

func (a *app) changeSpeed(by int) {
	a.player.speed = canvas.Clamp(a.player.speed+by, 0, len(speeds)-1)
	a.tell(fmt.Sprintf("p plays %d steps a second", speeds[a.player.speed]))
}

func (a *app) onBeat(b beat) {
	if !a.player.on || b != a.player.round {
		return
	}
	const frames = 20 // a second, at most
	rate := speeds[a.player.speed]
	if a.job == nil && !a.overlaid() {
		advance := command.Advance{N: max(1, rate/frames)}
		a.start(order{command: advance, line: advance.String(), played: true})
	}
	pause := time.Second / time.Duration(min(rate, frames))
	a.later(tea.Tick(pause, func(time.Time) tea.Msg { return b }))
}
