package tui

import (
	"slices"
	"strings"
	"unicode/utf8"

	tea "github.com/charmbracelet/bubbletea"

	"awndb/tui/internal/canvas"
	"awndb/tui/internal/list"
)

// apart splits keys that came so quickly that they were taken for one. Esc and a key
// then look like that key with Alt, but only where the key is harmless is it taken so.
func apart(k tea.KeyMsg) (keys []tea.KeyMsg) {
	if name := k.String(); name == "alt+esc" || name == "alt+:" {
		k.Alt = false
		return []tea.KeyMsg{{Type: tea.KeyEsc}, k}
	}
	if k.Type != tea.KeyRunes || k.Paste || k.Alt {
		return []tea.KeyMsg{k}
	}
	for _, r := range k.Runes {
		keys = append(keys, tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})
	}
	return keys
}

// press hands a key to whatever is in front.
func (a *app) press(k tea.KeyMsg) {
	switch {
	case k.Type == tea.KeyCtrlZ:
		a.later(tea.Suspend)
	case a.prompt != nil:
		a.edit(k)
	case k.Alt:
	case a.job != nil:
		a.job.hold(k)
	default:
		a.pressInPanel(a.active(), k)
	}
}

func (a *app) pressInPanel(p *panel, k tea.KeyMsg) {
	a.status = canvas.Span{}
	switch {
	case p.picker:
		a.pressInPicker(p, k)
	case k.Paste:
		a.tell("A paste runs nothing here; : opens the prompt, which takes one.")
	case a.overlaid():
		a.pressInText(k)
	default:
		a.act(k)
	}
}

// act does what the active panel makes of a key, or else what the key is bound to.
func (a *app) act(k tea.KeyMsg) {
	b, bound := bindingOf(k)
	if !bound {
		a.tell(k.String() + " does nothing; ? lists the keys.")
		return
	}
	p := a.active()
	if b.intent != list.None {
		if action := p.window.Action(b.intent); action != nil {
			a.do(p, action)
			return
		}
	}
	if b.do == nil {
		a.tell(k.String() + " does nothing on this row.")
		return
	}
	b.do(a)
}

func bindingOf(k tea.KeyMsg) (b binding, bound bool) {
	for _, g := range keyGroups() {
		for _, b := range g.bindings {
			if slices.Contains(b.keys, k.String()) {
				return b, true
			}
		}
	}
	return binding{}, false
}

var (
	// overlayKeys act on an overlay itself, or are in the footer while it is open. No other key gets past one.
	overlayKeys = strings.Fields("enter esc up down pgup pgdown home end ctrl+u ctrl+d ctrl+c ctrl+y : ?")

	// readingKeys do so too, where letters do not filter.
	readingKeys = strings.Fields("j k g G / v y i E")

	// rowKeys do so where the selected row has a use for them.
	rowKeys = map[string]list.Intent{"w": list.Why, "a": list.OtherView, "right": list.Unfold, "left": list.Fold}
)

func (a *app) pressInText(k tea.KeyMsg) {
	name := k.String()
	onRow := a.active().window.Action(rowKeys[name])
	switch {
	case name == "q", name == "backspace":
		a.closeOverlay()
	case onRow != nil:
		a.do(a.active(), onRow)
	case name == "right", name == "left": // there is nothing to fold or unfold
	case slices.Contains(overlayKeys, name), slices.Contains(readingKeys, name):
		a.act(k)
	default:
		a.tell("That key does nothing here; esc closes this.")
	}
}

// pressInPicker lets letters filter. A sign that is a key of the picker is that only while nothing is typed.
func (a *app) pressInPicker(p *panel, k tea.KeyMsg) {
	name := k.String()
	filter := p.window.Filter()
	printable := k.Type == tea.KeyRunes || k.Type == tea.KeySpace
	typing := filter != "" || k.Paste
	watches := name == "W" && p.window.Action(list.Watch) != nil
	askValue := p.window.Action(list.TypeValue)
	switch {
	case k.Type == tea.KeyBackspace:
		_, last := utf8.DecodeLastRuneInString(string(filter))
		a.setFilter(p, filter[:len(filter)-last])
	case k.Type == tea.KeyTab:
		a.openRow()
	case printable && typing:
		a.setFilter(p, filter+list.Filter(firstLine(string(k.Runes))))
	case slices.Contains(overlayKeys, name), watches:
		a.act(k)
	case askValue != nil && name == "=":
		a.do(p, askValue)
	case askValue != nil && isDigit(name):
		a.do(p, askValue)
		a.edit(k)
	case printable && (name != "/" || p.paths) && name != " ":
		a.setFilter(p, list.Filter(name))
	}
}

func isDigit(key string) bool { return len(key) == 1 && '0' <= key[0] && key[0] <= '9' }

func firstLine(text string) string {
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		return text[:end]
	}
	return text
}
