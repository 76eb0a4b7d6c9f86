package doc

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/gosimple/unidecode"
	"golang.org/x/text/unicode/norm"
)

const latexSymbols = "±≤≥×−→αΔΨ·" // those that latexEscapes knows

var latexEscapes = strings.NewReplacer(
	`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`,
	"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
	"[", "{[}", "]", "{]}", "*", "{*}", "--", "-{}-", "`", `\textasciigrave{}`,
	"±", `$\pm$`, "≤", `$\le$`, "≥", `$\ge$`, "×", `$\times$`, "−", "$-$", "→", `$\to$`, "α", `$\alpha$`, "Δ", `$\Delta$`, "Ψ", `$\Psi$`, "·", `$\cdot$`,
)

// nameMacro sets a word that is not plain ASCII. XeLaTeX and LuaLaTeX take its first argument,
// the word as it is. pdfLaTeX would stop at a letter that its font encoding lacks, such as ą in
// the default one. So it takes the second, which has only letters of T1, and sets it in that encoding.
const nameMacro = `% pdflatex spells letters that are not Latin in ASCII. lualatex and xelatex keep them.
\providecommand{\replayname}[2]{\ifdefined\Umathcode#1\else{\fontencoding{T1}\selectfont#2}\fi}
`

var latexWord = regexp.MustCompile(`[^ ]+`)

func latexText(s string) string {
	return latexWord.ReplaceAllStringFunc(norm.NFC.String(Printable(s)), func(word string) string {
		if !strings.ContainsFunc(word, func(r rune) bool { return r > unicode.MaxASCII && !strings.ContainsRune(latexSymbols, r) }) {
			return latexEscapes.Replace(word)
		}
		return `\replayname{` + latexEscapes.Replace(word) + "}{" + latexEscapes.Replace(inT1(word)) + "}"
	})
}

// inT1 keeps the letters of Western and Central Europe, which the encoding T1 has, and spells all others in ASCII.
func inT1(word string) string {
	const lacking = "ĦħĸĿŀŉŦŧ" // the letters of Latin Extended-A that T1 does not have
	var b strings.Builder
	for _, r := range word {
		isLatin := r >= 'À' && r <= 'ž' && unicode.IsLetter(r) || r >= 'Ș' && r <= 'ț'
		if isLatin && !strings.ContainsRune(lacking, r) || strings.ContainsRune(latexSymbols, r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.TrimSpace(unidecode.Unidecode(string(r))))
		}
	}
	return b.String()
}
