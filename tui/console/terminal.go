package console

import (
	"fmt"
	"io"
	"os"
	"os/signal"
	"sync"
	"time"

	"github.com/charmbracelet/x/ansi"
)

// A prompter shows the prompt, and shows it again after Ctrl-C, at which the terminal drops what was typed.
type prompter struct {
	Dialogue
	mu      sync.Mutex
	waiting bool
}

// listen takes over the interrupt signal, until the function that it returns is called.
func (p *prompter) listen() (stop func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt)
	go func() {
		for range signals {
			p.mu.Lock()
			if p.waiting {
				p.show("\n")
			}
			p.mu.Unlock()
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}

func (p *prompter) show(before string) {
	if p.Terminal && !p.JSON {
		fmt.Fprint(p.Out, before+"(awndb) ")
	}
}

func (p *prompter) wait() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.waiting = true
	p.show("")
}

// leave ends the line on which the prompt stands.
func (p *prompter) leave() {
	if p.Terminal && !p.JSON {
		fmt.Fprintln(p.Out)
	}
}

func (p *prompter) work() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.waiting = false
}

// A meter keeps the latest progress on one line of a terminal.
type meter struct {
	mu    sync.Mutex
	out   io.Writer
	last  time.Time
	shown bool
}

func (m *meter) show(text string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if time.Since(m.last) > 200*time.Millisecond {
		m.last, m.shown = time.Now(), true
		fmt.Fprint(m.out, "\r"+ansi.EraseLineRight+text)
	}
}

func (m *meter) clear() {
	if m.shown {
		fmt.Fprint(m.out, "\r"+ansi.EraseLineRight)
	}
}
