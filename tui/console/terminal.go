package console

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"sync"
)

// A prompter shows the prompt. On a terminal it gives each Ctrl-C one effect: that stops the command
// that runs, or else brings a new prompt, since the terminal has dropped what was typed.
type prompter struct {
	Dialogue
	mu     sync.Mutex
	cancel context.CancelFunc // of the last command; nil at the prompt
}

// onInterrupt takes over the interrupt signal, until the function that it returns is called.
func onInterrupt(do func()) (stop func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt)
	go func() {
		for range signals {
			do()
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
	}
}

func (p *prompter) interrupt() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.cancel != nil {
		p.cancel()
	} else {
		p.show("\n")
	}
}

func (p *prompter) show(before string) {
	if p.forPerson() {
		fmt.Fprint(p.Out, before+"(awndb) ")
	}
}

func (p *prompter) wait() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.cancel = nil
	p.show("")
}

// leave ends the line on which the prompt stands.
func (p *prompter) leave() {
	if p.forPerson() {
		fmt.Fprintln(p.Out)
	}
}

// work returns the context for a command, which the interrupt signal cancels.
func (p *prompter) work(ctx context.Context) (context.Context, context.CancelFunc) {
	if !p.Terminal {
		return signal.NotifyContext(ctx, os.Interrupt)
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	ctx, p.cancel = context.WithCancel(ctx)
	return ctx, p.cancel
}
