package debug

import (
	"context"

	"awndb/awn"
)

// Advance runs on to the next stop, for at most n steps.
func (s *Session) Advance(ctx context.Context, n int) (Outcome, error) {
	w, fired, end := &sentry{Session: s}, 0, s.Cursor()+n
	out, err := s.run(ctx, Forever, s.onward, func(next awn.Step) (_ bool, err error) {
		fired, err = w.check(s.Machine(), next)
		return fired != 0 || s.Cursor() == end, err
	})
	out.Stopped = fired
	return out, err
}
