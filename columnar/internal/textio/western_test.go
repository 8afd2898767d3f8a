package textio

import "testing"

func TestAppendWesternKeepsUTF8(t *testing.T) {
	for text, want := range map[string]string{
		"Zürich – caf\xe9":        "Zürich – café",
		"東京 caf\xe9":              "東京 café",
		"é\x92":                   "é’",
		"\x84Gru\xdf\x93":         "„Gruß“",
		"\xab\xa0caf\xe9\xa0\xbb": "«\u00a0café\u00a0»",
	} {
		if got, plausible := AppendWestern(nil, []byte(text)); string(got) != want || !plausible {
			t.Errorf("%q gives %q, %v; want %q", text, got, plausible, want)
		}
	}
}
