package bind

import "strings"

// A Description is pipeline.InputColumn, which documents the fields.
type Description struct {
	Name, Meaning, Help string
	OnRequest           bool
}

// Describe lists everything that --col and --set can name.
func Describe() []Description {
	var list []Description
	for _, p := range parameters {
		list = append(list, Description{p.Name, p.Meaning, p.help(), p.OnRequest})
	}
	return list
}

// help is the parameter's text in --help, with its aliases after the first sentence and its derivations last.
func (p *parameter) help() string {
	if p.Help == "" {
		return ""
	}
	sentences := strings.Split(p.Help, ". ")
	if len(p.Aliases) > 0 {
		sentences[0] += "; also " + orList(p.Aliases)
	}
	for _, d := range p.derivations {
		if d.offer != "" {
			sentences = append(sentences, "Or give "+d.offer)
		}
	}
	return strings.Join(sentences, ". ")
}

func parameterNames() string {
	var names []string
	for _, p := range parameters {
		names = append(names, p.Name)
	}
	return strings.Join(names, ", ")
}

// orList joins one or more words as "a, b or c".
func orList(words []string) string {
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}
