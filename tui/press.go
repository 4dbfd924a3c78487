package tui

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"awndb/tui/internal/canvas"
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
		a.cmds = append(a.cmds, tea.Suspend)
	case a.prompt != nil:
		a.edit(k)
	case k.Alt:
	case a.job != nil:
		a.job.hold(k)
	default:
		a.status = canvas.Span{}
		switch p := a.active(); {
		case p.picker:
			a.pressInPicker(p, k)
		case k.Paste:
			a.tell("A paste runs nothing here; : opens the prompt, which takes one.")
		case p != a.focus:
			a.pressInText(k)
		case isDigit(k):
			a.setFocus(int(k.Runes[0]-'0') - 1)
		default:
			a.act(k)
		}
	}
}

func isDigit(k tea.KeyMsg) bool {
	return !k.Paste && len(k.Runes) == 1 && '0' <= k.Runes[0] && k.Runes[0] <= '9'
}

// act does what a key is bound to, or what the active pane makes of it.
func (a *app) act(k tea.KeyMsg) {
	for _, g := range keyGroups() {
		for _, b := range g.bindings {
			if !key.Matches(k, b.Binding) {
				continue
			}
			if do := a.active().action(b.intent); do != nil {
				do()
			} else {
				b.do(a)
			}
			return
		}
	}
}

// overlayKeys act on an overlay itself, or are in the footer while it is open. No other key gets past one.
var overlayKeys = strings.Fields("enter esc up down pgup pgdown home end ctrl+u ctrl+d ctrl+c : ?")

func (a *app) pressInText(k tea.KeyMsg) {
	switch name := k.String(); {
	case name == "q":
		a.closeOverlay()
	case slices.Contains(overlayKeys, name) || slices.Contains(strings.Fields("j k g G /"), name):
		a.act(k)
	default:
		a.tell("That key does nothing here; esc closes this.")
	}
}

// pressInPicker lets letters filter. A sign that is a key of the picker is that only while nothing is typed.
func (a *app) pressInPicker(p *pane, k tea.KeyMsg) {
	name, typing := k.String(), p.filter != "" || k.Paste
	printable := k.Type == tea.KeyRunes || k.Type == tea.KeySpace
	typeIn := p.action(typeValue)
	switch {
	case k.Type == tea.KeyBackspace:
		_, last := utf8.DecodeLastRuneInString(p.filter)
		p.setFilter(p.filter[:len(p.filter)-last])
	case k.Type == tea.KeyTab:
		a.openRow()
	case printable && typing:
		line, _, _ := strings.Cut(strings.ReplaceAll(string(k.Runes), "\r", "\n"), "\n")
		p.setFilter(p.filter + line)
	case slices.Contains(overlayKeys, name), name == "W" && p.action(watch) != nil:
		a.act(k)
	case typeIn != nil && name == "=":
		typeIn()
	case typeIn != nil && isDigit(k):
		typeIn()
		a.edit(k)
	case printable && name != "/" && name != " ":
		p.setFilter(name)
	}
}
