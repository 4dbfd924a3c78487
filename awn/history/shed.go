package history

// Shed frees all that replaying can give again: the messages and the stored states.
// It is for a history that is set aside, and cannot be used until regain has been
// called. That replays every step, and takes about as long as they did.
func (h *History) Shed() (regain func() error) {
	h.noteEnd()
	cursor := h.cursor
	for _, b := range h.branches {
		b.messages = nil
		b.checkpoints = nil
	}
	h.start()
	return func() error {
		for _, b := range h.branches {
			if err := h.rederive(b); err != nil {
				return err
			}
		}
		return h.seek(h.machine, h.branch, cursor, elsewhere)
	}
}

// rederive replays the steps that a branch has of its own.
func (h *History) rederive(b *Branch) error {
	if err := h.seek(h.scratch, b, b.Fork, elsewhere); err != nil {
		return err
	}
	for n := b.Fork + 1; n <= b.Len(); n++ {
		e, err := h.scratch.Redo(b.Step(n))
		if err != nil {
			return err
		}
		h.derive(b, n, &e, h.scratch)
	}
	return nil
}
