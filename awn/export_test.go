package awn

// Work returns the operations that the machine has spent on steps and on queries.
func (m *Machine) Work() int64 { return m.env.Spent() + m.asking.Spent() }
