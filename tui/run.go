package tui

import "context"

type Options struct {
	Source, Model, Theme string
	Resume               bool
}

func Run(ctx context.Context, o Options) error { return nil }
