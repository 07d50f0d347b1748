package naming

import "testing"

func TestKeyAndNearest(t *testing.T) {
	for _, same := range [][2]string{{"Dünn-Schicht", "du\u0308nn schicht"}, {"CO₂e", "co2e"}, {"GROSS", "groß"},
		{"aluminium.", "Aluminium"}, {"F1–2", "f1-2"}, {"time_basis", "Time basis"}} {
		if Key(same[0]) != Key(same[1]) {
			t.Errorf("%q differ", same)
		}
	}
	for _, different := range [][2]string{{"A+", "A-"}, {"1.5", "15"}, {"F1-12", "F11-2"}, {"schon", "schön"}} {
		if Key(different[0]) == Key(different[1]) {
			t.Errorf("%q are the same", different)
		}
	}
	valid := []string{"frames", "machines", "batch_size"}
	for name, want := range map[string]string{"farmes": "frames", "Maschines": "machines", "batch": "batch_size",
		"colour": ""} {
		if got, _ := Nearest(name, valid); got != want {
			t.Errorf("nearest to %q is %q, want %q", name, got, want)
		}
	}
}

func TestPlainNamesGetTheKeyOfTheFullRules(t *testing.T) {
	for names := []string{""}; len(names) > 0; names = names[1:] {
		name := names[0]
		if got, want := Key(name), fullKey(name); got != want {
			t.Errorf("the key of %q is %q, not %q", name, got, want)
		}
		for _, r := range "aZ1 -." {
			if len(name) < 5 {
				names = append(names, name+string(r))
			}
		}
	}
}
