package console

func (c *call) advance() (Reply, error) {
	n, err := c.last(1, 0)
	if err != nil {
		return nil, err
	}
	return c.ran(c.Advance(c.ctx, n))
}
