"""Set a formula, written as plain text, with real subscripts and fractions.

The text is parsed, so the formula of a user's heuristic is set as well as ours. What is not
understood stays text.
"""

import re
from collections.abc import Iterator, Sequence
from html import escape
from typing import Any

# A part is one of ["symbol", key of the glossary, subscript], ["number", text],
# ["operator", text], ["text", words], ["group", parts] in brackets, or a "fraction" or a
# "power" with two lists of parts.
Part = list[Any]

_INDEXED = "IFT|IFK|OFTK|OFKT|θT|ERU|RC|CS|c̃|[AGbcruωμT]"
_TOKENS = re.compile(
    rf"(?P<symbol>(?:(?P<indexed>{_INDEXED})(?P<index>\d+,\d+|\d+j?|ij|[ij])?"
    r"|IFI|OFI|OFKI|θI|θK|KV|UB|RF|BF|[αεtk])(?![\w\u0303']))"
    r"|(?P<number>(?:(?<![\w)])-)?(?:\d+(?:\.\d+)?(?:e[-+]?\d+)?|∞)|\{\w+\})"
    r"|(?P<operator>[-−+·=←→<>≥≤/^(),;Σ…])"
    r"|(?P<text>[^-−+·=←→<>≥≤/^(),;Σ…\s]+)"
)
_GREEK = {"θ": r"\theta ", "ω": r"\omega ", "α": r"\alpha ", "ε": r"\varepsilon ", "μ": r"\mu "}
_TEX = {"−": "-", "·": r"\cdot ", "←": r"\leftarrow ", "→": r"\rightarrow ", "≥": r"\geq "}
_TEX |= {"≤": r"\leq ", "Σ": r"\Sigma ", "…": r"\ldots ", "∞": r"\infty ", ",": r",\ ", ";": r";\ "}
_AS_TEXT = {sign: f"\\{sign}" for sign in "_ %${}"} | {"+": "{+}", "−": "{-}", "–": "{-}"}
_AS_TEXT |= {"\\": r"\backslash ", "~": r"\sim ", "×": r"\times ", "√": r"\sqrt{\ }", "&": "and"}
_ESCAPES = str.maketrans(_AS_TEXT | _GREEK | {'"': "''", "#": r"{\#}"})

# Words are set with a space on either side, which the start of a line and punctuation do without.
_TIGHTER = (
    (r"(^|[,;]\\ )\\mathrm\{\\ (?!\})", r"\1\\mathrm{"),
    (r"(?<!\{)\\ \}([,;]|\\right)", r"}\1"),
)
# On a screen, symbols are upright in the page's font, and a dot is too like a decimal point.
_ON_SCREEN = (
    ("\u00a0(</mtext><mo>[,;])", r"\1"),
    ("<mo>([,;])", r'<mo class="stop">\1'),
    ("<mo>([()])", r'<mo stretchy="false">\1'),
    ("<mo>·", "<mo>×"),
    ("^<mo>", '<mo form="infix">'),
    ("<mi", '<mi mathvariant="normal"'),
)


def parse(formula: str) -> list[Part]:
    """Return the parts of a formula. A {slot} counts as a number, to be filled in later."""
    return _until_closed(_TOKENS.finditer(formula), depth=0)


def _until_closed(tokens: Iterator[re.Match[str]], depth: int) -> list[Part]:
    parts: list[Part] = []
    for token in tokens:
        if token["symbol"]:
            parts.append(["symbol", token["indexed"] or token[0], token["index"] or ""])
        elif token[0] == "(" and depth < 20:
            parts.append(["group", _until_closed(tokens, depth + 1)])
        elif token[0] == ")" and depth:
            break
        elif token["text"] and parts and parts[-1][0] == "text":
            parts[-1][1] += f" {token[0]}"
        else:
            parts.append([token.lastgroup, token[0]])
    return _paired(_paired(parts, "^", "power"), "/", "fraction")


def _paired(parts: list[Part], sign: str, kind: str) -> list[Part]:
    done, place = list[Part](), 0
    is_base = _is_operand if sign == "/" else lambda part: part[0] != "operator"  # a word may be
    while place < len(parts):
        part, below = parts[place], parts[place + 1 : place + 3]
        applied = len(below) == 2 and below[1][0] == "group" and _is_function(below[0])
        below = below if applied else below[:1]
        has_both = done and below and is_base(done[-1]) and (applied or _is_operand(below[0]))
        if part == ["operator", sign] and has_both:
            # A name and its bracket, as in "sqrt(c) / 2", are one operand.
            is_call = len(done) > 1 and done[-1][0] == "group" and done[-2][0] == "text"
            done, above = done[: -1 - is_call], done[-1 - is_call :]
            done.append([kind, _bare(above) if sign == "/" else above, _bare(below)])
            place += len(below)
        else:
            done.append(part)
        place += 1
    return done


def _is_function(part: Part) -> bool:
    return part[0] == "text" or part == ["operator", "Σ"]


def _is_operand(part: Part) -> bool:
    return part[0] not in ("operator", "text")


def _bare(parts: list[Part]) -> list[Part]:
    """A fraction's bar does the work of brackets."""
    return parts[0][1] if len(parts) == 1 and parts[0][0] == "group" else parts


def shortened(parts: Sequence[Part], most_terms: int) -> list[Part]:
    """Drop terms from the middle of each long sum."""
    inner = [[shortened(x, most_terms) if isinstance(x, list) else x for x in p] for p in parts]
    pluses = [place for place, part in enumerate(inner) if part == ["operator", "+"]]
    if len(pluses) < max(most_terms, 3):
        return inner
    return [*inner[: pluses[max(most_terms, 3) - 3] + 1], ["operator", "…"], *inner[pluses[-1] :]]


def mathml(parts: Sequence[Part]) -> str:
    """Return the inside of a <math> element. Each symbol has its glossary key as `data-term`."""
    return "".join(map(_mathml, parts))


def _mathml(part: Part) -> str:
    match part:
        case ["symbol", symbol, index]:
            name = f'<mi data-term="{symbol}">{symbol}</mi>'
            return f"<msub>{name}<mi>{index}</mi></msub>" if index else name
        case ["group", inside]:
            return f"<mrow><mo>(</mo>{mathml(inside)}<mo>)</mo></mrow>"
        case ["fraction", above, below]:
            return f"<mfrac><mrow>{mathml(above)}</mrow><mrow>{mathml(below)}</mrow></mfrac>"
        case ["power", base, exponent]:
            return f"<msup><mrow>{mathml(base)}</mrow><mrow>{mathml(exponent)}</mrow></msup>"
        case ["text", words]:
            return f"<mtext>\u00a0{escape(words, quote=False)}\u00a0</mtext>"
    tag = "mn" if part[0] == "number" else "mo"
    return f"<{tag}>{escape(re.sub('^-', '−', part[1]))}</{tag}>"


def wrapping_mathml(parts: Sequence[Part]) -> str:
    """Return the formula for a screen, as <math> elements between which a line may break."""
    flat = [piece for part in parts for piece in _on_the_line(part)]
    # In a rule with clauses, such as "1 to go on; 0 to stop", a clause stays on one line.
    has_clauses = ["operator", ";"] in flat
    pieces: list[list[Part]] = [[]]
    for part in flat:
        piece = pieces[-1]
        begins = part[0] == "text" or part[1] in ("=", "←", "+", "·" if len(piece) > 5 else "")
        if piece and (piece[-1][1] == ";" if has_clauses else begins):
            pieces.append([])
        pieces[-1].append(part)
    markup = "\n".join(map(mathml, pieces))
    for printed, shown in _ON_SCREEN:
        markup = re.sub(printed, shown, markup, flags=re.MULTILINE)
    return "".join(f'<math displaystyle="true">{line}</math>' for line in markup.split("\n"))


def _on_the_line(part: Part) -> list[Part]:
    """A fraction over a long sum is written on the line, where it can break."""
    if part[0] != "fraction" or part[2].count(["operator", "+"]) < 3:
        return [part]
    above = [["group", part[1]]] if len(part[1]) > 1 else part[1]
    return [*above, ["operator", "/"], ["operator", "("], *part[2], ["operator", ")"]]


def mathtext(parts: Sequence[Part], display: bool = False) -> str:
    """Return the formula as mathtext, without dollar signs. `display` enlarges outer fractions."""
    outer = r"\\dfrac" if display else r"\\frac"
    source = "".join(re.sub(r"^\\frac", outer, _mathtext(part)) for part in parts)
    for loose, tight in _TIGHTER:
        source = re.sub(loose, tight, source)
    return source


def _inner(parts: Sequence[Part]) -> str:
    return "".join(map(_mathtext, parts))


def _mathtext(part: Part) -> str:
    match part:
        case ["symbol", symbol, index]:
            name = r"\tilde{c}" if symbol == "c̃" else symbol.translate(str.maketrans(_GREEK))
            name = rf"\mathrm{{{name}}}" if len(symbol) > 1 and symbol != "c̃" else name
            return f"{{{name}}}_{{{index}}}" if index else f"{{{name}}}"
        case ["group", inside]:
            return rf"\left({_inner(inside) or _upright(' ')}\right)"
        case ["fraction", above, below]:
            return rf"\frac{{{_inner(above) or '{}'}}}{{{_inner(below) or '{}'}}}"
        case ["power", base, exponent]:
            return f"{{{_inner(base)}}}^{{{_inner(exponent)}}}"
        case ["text", words]:
            return _upright(f" {words} ")
        case ["number", number] if "∞" not in number:
            return _upright(number.replace("-", "−"))
    return str(part[1]).translate(str.maketrans(_TEX | {"^": r"\wedge "}))


def _upright(words: str) -> str:
    """Only letters and plain signs reach mathtext, so no text can be taken for a command."""
    safe = re.sub(r"""[^\w .:'−+!?*|\[\]%$#{}\\~×√–@&"]""", "?", words)
    return rf"\mathrm{{{safe.translate(_ESCAPES)}}}"


def symbols_in(formula: str) -> list[str]:
    """Return the glossary's keys for a formula's symbols, each once and in order."""
    tokens = (token for token in _TOKENS.finditer(formula) if token["symbol"])
    return list(dict.fromkeys(token["indexed"] or token[0] for token in tokens))
