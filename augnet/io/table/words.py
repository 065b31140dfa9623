"""The words with which people label columns and rows, in several languages.

A word here may let a cell pass, or choose the wording of a message. Safety never rests on one: what
no word explains stops the read.
"""

import re
import unicodedata
from collections.abc import Container
from functools import lru_cache

from augnet.io.sheet import Cell, as_name


def plain_name(cell: Cell) -> str:
    """Return a heading in a form for comparing, without letter case or stray spaces."""
    return " ".join(unicodedata.normalize("NFKC", as_name(cell)).casefold().split())


@lru_cache(maxsize=4096)
def bare_words(cell: Cell) -> str:
    """Return a label without its unit, accents or punctuation: "Value (k€)" is "value"."""
    text = re.sub(r"\(.*?\)|\[.*?\]", "", plain_name(cell)[:200])
    return " ".join(re.findall(r"[^\W_]+", _unaccented(text)))


def _unaccented(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))


def mentioned(cell: Cell, names: Container[str]) -> list[str]:
    """Return the names that occur in a text, the longest first. They are given as `bare_words`."""
    parts = bare_words(cell).split()
    runs = (parts[i : i + size] for size in range(6, 0, -1) for i in range(len(parts) - size + 1))
    return [name for name in map(" ".join, runs) if name in names]


class Vocabulary:
    """The words for one thing, as a regular expression, with any that may stand before or after."""

    def __init__(self, words: str, before: str = "", after: str = "") -> None:
        words = _unaccented(words)
        self._whole = re.compile(rf"(({before}) )?({words})( ({after}))?")
        # Chinese and Japanese put no spaces between words.
        unspaced = "".join(f"|{word}" for word in words.split("|") if word >= "\u3040")
        self.within = re.compile(rf"\b({words})\b{unspaced}")

    def are(self, cell: Cell) -> bool:
        """Tell whether a label is one of these, and no more."""
        return isinstance(cell, str) and self._whole.fullmatch(bare_words(cell)) is not None

    def occur_in(self, cell: Cell) -> bool:
        """Tell whether one of these is part of a label, as "total" is of "Total needed"."""
        return isinstance(cell, str) and self.within.search(bare_words(cell)) is not None


ZEROS = ("", "-", "–", "—")
BLANKS = (*ZEROS, "n/a")

# Headings
VALUE = Vocabulary(
    "values?|profits?|benefits?|npv|returns?|revenues?|gains?|utility|score|payoff|worth|reward"
    "|wert|gewinn|nutzen|valeur|valor|valore|waarde",
    before="total|net|expected|item|project|net present",
    after="(in )?(usd|eur|gbp|chf|k)",
)
VALUE_OR_PRICE = Vocabulary("values?|wert|valeur|valor|valore|waarde", before="total")
NPV = Vocabulary("van|vpn|vpl|ncw")  # in other languages; these are also everyday words
PROFIT = Vocabulary(
    "kapitalwert|barwert|nutzwert|ertrag|erlös|deckungsbeitrag|bénéfices?|beneficios?|ganancias?"
    "|utilidade?|retorno|lucro|profitto|guadagno|utilità|utilité|winst|opbrengst"
)
LIKELY_VALUE = Vocabulary(
    "income|earnings|margin|contribution|savings|impact|points|objective|obj|maximi[sz]e|max z"
    "|valeurs|värde|vinst|verdi|værdi|arvo|wartość|zysk|hodnota|zisk|érték|değer|kâr|nilai"
    "|ценность|прибыль|доход|价值|價值|利润|收益|価値|利益|가치|이익"
)
NAME = Vocabulary(
    "items?|projects?|products?|objects?|options?|tasks?|articles?|names?|title|label|projekt"
    "|artikel|gegenstand|objekt|vorhaben|nom|objet|projet|nombre|objeto|proyecto|producto",
    after="name",
)
IDENTIFIER = Vocabulary(
    r"(\w+ )?(id|code|ref)|(item|project|product)id|no|nr|number|index|idx|num|sku|key|row|pos"
    r"|serial|identifier|reference|unnamed \d+",
    before="item|project|product|article|part|order|serial|row|s|sr|sl|lfd|artikel|projekt",
)
SELECTION = Vocabulary(
    "select|selected|selection|decisions?|chosen|choose|pick|picked|take|taken|pack|packed"
    "|undertake|build|buy|invest|accept|fund|solution|variables?|binary|x|xi|0 1|auswahl"
    "|entscheidung|décision|selección|scelta|keuze",
    after="variables?|projects?|items?|it|0 1",
)
REMARKS = Vocabulary(
    "notes?|remarks?|comments?|descriptions?|details?|source|url|link|image|photo|meta(data)?"
    "|bemerkung(en)?|anmerkung(en)?|kommentare?|beschreibung|notiz(en)?|remarques?|commentaires?"
    "|notas?|comentarios?|observaciones|descripción|observações|descrição|descrizione|uwagi|opis"
    "|opmerking(en)?|omschrijving|примечани[ея]|комментарий|описание|备注|说明|備考|비고",
    before="item|project|product|short",
)
TIME = Vocabulary("time|duration|length|zeit|dauer|temps|durée|tiempo|duración|tempo|tijd")
RATIO = Vocabulary("roi|irr|profitability( index)?|efficiency")
UNITS = Vocabulary("units?|currency|einheit(en)?|unités?|unidad(es)?")
ASIDE = Vocabulary(  # what a figure may be that has no bearing on the problem
    "rate|date|year|version|page|seed|id|instance|exercise|problem|optimum|optimal|best|solution"
    "|source|author|checked|printed|generated|created|updated|exported|datum|fecha|zins(satz)?|taux|tasa|wacc",
    before="discount|interest|tax|known|last|optimal|best|start|end|due",
    after="value|known|solution|on|at",
)

# Labels of limits and results
CAPACITY = Vocabulary(
    "capacity|capacities|limits?|available|availability|budgets?|cap|supply|rhs|constraints?"
    r"|max|maximum|at most|up to|upper|ceiling|allowed|allowance|avail|funds|on hand|\w*budget"
    r"|right hand side|\w*kapazität\w*|verfügbar\w*|obergrenze|grenze|höchstens|maximal\w*"
    r"|capacité|disponib\w+|plafond|capacidade?|limite|presupuesto|máximo|massimo|capacità"
    "|orçamento|capaciteit|beschikbaar|limiet|kapacitet|kapacita|budżet|pojemność|dostępne|bütçe"
    "|kapasite|лимит|бюджет|вместимость|容量|上限|预算|預算|予算|限额|용량|예산|한도"
)
LEAST = Vocabulary(
    r"min|minimum|minimal|minimi[sz]e|at least|not? less than|lower (bound|limit)s?|mindest\w*"
    "|untergrenze|au moins|al menos|(como )?mínimo|almeno|minstens|минимум|下限|至少"
)
TOTAL = Vocabulary(
    "(grand |sub ?)?totals?|sums?|summe|gesamt|totale|totaal|suma|somme|average|mean"
    "|razem|итого|合计|总计|合計"
)
USED = Vocabulary(
    "used|usage|spent|consumed|invested|selected|chosen|packed|lhs|left hand side|sumproduct|slack"
    "|unused|remaining|left over|leftover|surplus|verbraucht|verbrauch|genutzt|verwendet"
    "|utilisée?s?|usados?|utilizados?|utilizzat[oi]|gebruikt|objective|required|needed"
)
FILLERS = Vocabulary(
    r"of|in|for|the|on|de|all|net|knapsack|bag|resources?|capital|cash|money|amounts?|function"
    r"|bound|(19|20)\d\d"
)

# These only narrow the advice on a column that has stopped the read.
KNAPSACK = Vocabulary("knapsacks?|bags?|bins?|containers?|trucks?|rucks[aä]cke?|mochilas?")
RULE = Vocabulary(r"requires|depend\w*|prereq\w*|predecessors?|mandatory|must|conflicts?|excludes")
GROUP = Vocabulary("groups?|exclusive|one of|class|gruppe|groupe|grupo|gruppo|groep")
COPIES = Vocabulary("quantity|qty|copies|count|stock|anzahl|menge|quantité|cantidad|数量")


def value_rank(cell: Cell) -> int:
    """Return 3 for a usual heading of values, 2 for a rarer one, 1 for "NPV at 8%", or 0."""
    if VALUE.are(cell):
        return 3
    if any(kind.are(cell) for kind in (PROFIT, LIKELY_VALUE, NPV)):
        return 2
    is_hinted = any(kind.occur_in(cell) for kind in (VALUE, PROFIT, LIKELY_VALUE))
    return int(is_hinted and len(bare_words(cell).split()) < 6 and not speaks_of_ratio(cell))


def speaks_of_ratio(cell: Cell) -> bool:
    """Tell whether a heading is like "Value/kg" or "Profitability index"."""
    ratio = r"/|\b(ratio|rate|density|index|(per|pro|par|por) (?!unit|item|project))"
    return re.search(ratio, plain_name(cell)) is not None


def says_capacity(cell: Cell) -> bool:
    """Tell whether a label is one that hardly any item has, unlike "Budget" or "Cap"."""
    return plain_name(cell).startswith(("capacit", "limit"))


def means_identifier(cell: Cell) -> bool:
    """Tell whether a heading stands for a running number or code."""
    return as_name(cell).endswith("#") or (IDENTIFIER.are(cell) and not means_packing(cell))


def means_packing(cell: Cell) -> bool:
    """Tell whether a heading stands for xᵢ: "Select", or a legend such as "1 if yes, 0 if no"."""
    legend = set(re.findall(r"\w+", plain_name(cell))) - {"0", "1", "if", "or"}
    return SELECTION.are(cell) or legend in ({"yes", "no"}, {"ja", "nein"}, {"oui", "non"})
