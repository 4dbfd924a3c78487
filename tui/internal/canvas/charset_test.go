package canvas

import (
	"strings"
	"testing"
)

func TestASCIISpellsSignsAndKeepsNames(t *testing.T) {
	ascii := ASCII("Zürich", "a→b")
	for text, want := range map[string]string{
		"⟦x := ∞⟧ P(σ, Γ)":    "[[x := inf]] P(sigma, Gamma)",
		"∀x∈S. x ≠ 1 ∧ ¬y":    "forall x in S. x != 1 & !y",
		"Zürich → a→b σύνολο": "Zürich -> a→b σύνολο",
	} {
		if got := ascii.Spell(text); got != want {
			t.Errorf("%s is spelled %s", text, got)
		}
	}
	line := ascii.Line(Line{Plain.Of("∞     "), Bold.Of("next")})
	if got := line.String(); got != "inf   next" {
		t.Errorf("the column has moved: %q", got)
	}
}

func TestALineWrapsAtSpacesAndKeepsItsStyles(t *testing.T) {
	var texts []string
	lines := Line{Plain.Of("one t"), Bold.Of("wo three "), Plain.Of("abcdefghijk")}.Wrap(9, "  ")
	for _, line := range lines {
		texts = append(texts, strings.TrimRight(line.String(), " "))
	}
	if got := strings.Join(texts, "|"); got != "one two|  three|  abcdefg|  hijk" {
		t.Errorf("got %q", got)
	}
	if last := lines[0][len(lines[0])-1]; last != Bold.Of("wo ") {
		t.Errorf("the first line ends in %+v", last)
	}
}
