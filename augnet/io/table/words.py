"""The words with which people label columns and rows, in several languages."""

import re
import unicodedata
from functools import lru_cache

from augnet.io.sheet import Cell, as_name


def plain_name(cell: Cell) -> str:
    """Return a heading in a form for comparing, without letter case or stray spaces."""
    return " ".join(unicodedata.normalize("NFKC", as_name(cell)).casefold().split())


@lru_cache(maxsize=4096)
def bare_words(cell: Cell) -> str:
    """Return a label without its unit, accents or punctuation: "Value (k€)" is "value"."""
    text = re.sub(r"\(.*?\)|\[.*?\]", "", plain_name(cell)[:80])
    return " ".join(re.findall(r"[^\W_]+", _unaccented(text)))


def _unaccented(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))


class Vocabulary:
    """The words for one thing, as a regular expression, with any that may stand before or after."""

    def __init__(self, words: str, before: str = "", after: str = "") -> None:
        words = _unaccented(words)
        self._whole = re.compile(rf"(({before}) )?({words})( ({after}))?")
        # Chinese and Japanese put no spaces between words.
        unspaced = "".join(f"|{word}" for word in words.split("|") if word >= "\u3040")
        self._within = re.compile(rf"\b({words})\b{unspaced}")

    def are(self, cell: Cell) -> bool:
        """Tell whether a label is one of these, and no more."""
        return isinstance(cell, str) and self._whole.fullmatch(bare_words(cell)) is not None

    def occur_in(self, cell: Cell) -> bool:
        """Tell whether one of these is part of a label, as "total" is of "Total needed"."""
        return isinstance(cell, str) and self._within.search(bare_words(cell)) is not None

    def removed_from(self, cell: Cell) -> str:
        """Return the other words of a label."""
        return " ".join(self._within.sub("", bare_words(cell)).split())


ZEROS = ("", "-", "–", "—")
BLANKS = (*ZEROS, "n/a")
VALUE = Vocabulary(
    "values?|profits?|benefits?|npv|returns?|revenues?|gains?|utility|score|payoff|worth|reward"
    "|wert|gewinn|nutzen|valeur|valor|valore|waarde",
    before="total|net|expected|item|project|net present",
    after="(in )?(usd|eur|gbp|chf|k)",
)
_ACRONYMS = Vocabulary("van|vpn|vpl|ncw")  # NPV in other languages, and also everyday words
_PROFIT_WORDS = (
    "kapitalwert|barwert|nutzwert|ertrag|erlös|deckungsbeitrag|bénéfices?|beneficios?|ganancias?"
    "|utilidade?|retorno|lucro|profitto|guadagno|utilità|utilité|winst|opbrengst"
)
_PROFIT = Vocabulary(_PROFIT_WORDS)
VALUE_OR_PRICE = Vocabulary("values?|wert|valeur|valor|valore|waarde", before="total")
LIKELY_VALUE = Vocabulary(  # taken only where no heading is among the words of VALUE
    "income|earnings|margin|contribution|savings|impact|points|objective|obj|maximi[sz]e|max z"
    f"|{_PROFIT_WORDS}|valeurs"
    "|värde|vinst|verdi|værdi|arvo|wartość|zysk|hodnota|zisk|érték|değer|kâr|nilai"
    "|ценность|прибыль|доход|价值|價值|利润|收益|価値|利益|가치|이익"
)
NAME = Vocabulary(
    "items?|projects?|products?|objects?|options?|tasks?|articles?|names?|title|label|projekt"
    "|artikel|nom|nombre",
    after="name",
)
IDENTIFIER = Vocabulary(
    r"(\w+ )?(id|no|nr|code|ref|number|index)|(item|project|product)id"
    r"|idx|num|sku|key|row|pos|serial|identifier|reference|unnamed \d+"
)
CAPACITY = Vocabulary(
    "capacity|capacities|limits?|available|availability|budgets?|cap|supply|rhs|constraints?"
    "|max|maximum|kapazität|capacité|capacidad|limite",
    before="total|max|maximum|resource",
)
LIKELY_CAPACITY = Vocabulary(
    r"at most|up to|upper|ceiling|allowed|allowance|avail|funds|on hand|right hand side|\w*budget"
    r"|\w*kapazität\w*|verfügbar\w*|obergrenze|grenze|höchstens|maximal\w*|disponib\w+|plafond"
    r"|presupuesto|máximo|massimo|capacità|capacidade|orçamento|capaciteit|beschikbaar|limiet"
    r"|kapacitet|kapacita|budżet|pojemność|dostępne|bütçe|kapasite|лимит|бюджет|вместимость"
    "|容量|上限|预算|預算|予算|限额|용량|예산|한도"
)
TOTAL = Vocabulary(
    "(grand |sub ?)?totals?|sums?|summe|gesamt|totale|totaal|suma|somme|average|mean"
    "|razem|итого|合计|总计|合計"
)
USED = Vocabulary(
    "used|usage|spent|consumed|invested|selected|chosen|packed|lhs|left hand side|sumproduct|slack"
    "|unused|remaining|left over|leftover|surplus|verbraucht|verbrauch|genutzt|verwendet"
    "|utilisée?s?|usados?|utilizados?|utilizzat[oi]|gebruikt",
    before="total|amounts?|resources?|budget|capacity|capital|funds|cash",
    after="total|amounts?|resources?|budget|capacity|capital|funds|cash",
)
TIME = Vocabulary("time|duration|length|zeit|dauer|temps|durée|tiempo|duración|tempo|tijd")
REMARKS = Vocabulary("notes?|remarks?|comments?|description|bemerkung(en)?|remarques?|notas?")
UNITS = Vocabulary("units?|einheit(en)?|unités?|unidad(es)?")
DEMAND = Vocabulary("required|requirements?|needed|needs?|demand|target|goal|bedarf|demanda|requis")
LEAST = Vocabulary(
    r"min|minimum|minimal|at least|no less than|not less than|lower (bound|limit)s?|mindest\w*"
    "|untergrenze|au moins|al menos|mínimo|almeno|minstens|минимум|下限|至少"
)
SELECTION = Vocabulary(
    "select|selected|selection|decisions?|chosen|choose|choice|pick|picked|take|taken|pack|packed"
    "|include|included|undertake|build|buy"
    "|invest|accept|fund|solution|variables?|binary|x|xi|0 1|auswahl"
    "|entscheidung|choix|décision|selección|scelta|keuze",
    after="variables?|projects?|items?|it|0 1",
)
KNAPSACK = Vocabulary("knapsacks?|bags?|bins?|containers?|trucks?|rucks[aä]cke?|mochilas?")

# The headings of columns that state a rule
REQUIRES = Vocabulary(
    "requires|required (items?|projects?)|depends( on)?|dependent on|dependenc(y|ies)|prereqs?"
    "|pre ?requisites?|predecessors?|precedence|contingent on|only (if|with)|benötigt|erfordert"
    "|voraussetzung(en)?|abhängig von|requiert|prérequis|dépend de|requiere|requer|depende de",
    after="(items?|projects?)( ids?| names?)?|ids?",
)
MANDATORY = Vocabulary(
    "mandatory|compulsory|obligatory|required|forced|must( (have|do|include|take|pack))?|pflicht"
    "|obligatoire|obligatori[oa]|obrigatóri[oa]",
    before="is",
)
EXCLUSIVE = Vocabulary(
    "exclusive|exclusivity|exclusion|mutex|one of|at most one( of)?|either or"
    "|(choice|alternative) group|exklusiv|exclusif|excluyentes?|exclusivo",
    before="mutually|mutual|group|grupo|groupe|mutuamente",
    after="groups?|sets?|gruppe",
)
CONFLICTS = Vocabulary(
    "excludes|conflicts?( with)?|incompatible( with| con| avec)?|not with|exclusive (with|of)"
    "|excluye|exclut|schliesst aus",
    before="mutually",
    after="(items?|projects?)( ids?| names?)?|ids?",
)
GROUP = Vocabulary("groups?|class|gruppe|groupe|grupo|gruppo|groep")
COPIES = Vocabulary(
    "quantity|quantities|qty|copies|max(imum)? (count|number|units)|anzahl|stückzahl|menge"
    "|quantité|cantidad|quantidade|quantità|aantal|数量",
    before="max|maximum|available|number of",
    after="available|in stock|max|limit",
)
LIKELY_COPIES = Vocabulary(
    "count|pieces?|pcs|units|(in )?stock|inventory|available|availability|(upper )?bound|max",
    after="available|in stock",
)


def means_identifier(cell: Cell) -> bool:
    """Tell whether a heading stands for a running number or code."""
    return as_name(cell).endswith("#") or (IDENTIFIER.are(cell) and not means_packing(cell))


def means_packing(cell: Cell) -> bool:
    """Tell whether a heading stands for xᵢ: "Select", or a legend such as "1 if yes, 0 if no"."""
    legend = set(re.findall(r"\w+", plain_name(cell))) - {"0", "1", "if", "or"}
    return SELECTION.are(cell) or legend == {"yes", "no"}


def means_value(cell: Cell) -> bool:
    """Tell whether a heading is a word for cᵢ, in any of the languages."""
    return VALUE.are(cell) or LIKELY_VALUE.are(cell) or _ACRONYMS.are(cell)


def speaks_of_profit(cell: Cell) -> bool:
    """Tell whether a heading such as "Beneficio" has a word for profit in another language."""
    return _PROFIT.occur_in(cell) or _ACRONYMS.are(cell)


def hints_at_value(cell: Cell) -> bool:
    """Tell whether a heading such as "NPV at 8%" may stand for cᵢ. A ratio does not."""
    if not (VALUE.occur_in(cell) or LIKELY_VALUE.occur_in(cell) or _ACRONYMS.are(cell)):
        return False
    return len(bare_words(cell).split()) < 6 and not speaks_of_ratio(cell)


def speaks_of_ratio(cell: Cell) -> bool:
    """Tell whether a heading is like "Value/kg" or "Profitability index"."""
    ratio = r"/|\b(ratio|rate|density|index|(per|pro|par|por) (?!unit|item|project))"
    return re.search(ratio, plain_name(cell)) is not None


def hints_at_capacity(cell: Cell) -> bool:
    """Tell whether a label such as "Funds available" may stand for bⱼ. "Budget used" does not."""
    hinted = CAPACITY.occur_in(cell) or LIKELY_CAPACITY.occur_in(cell)
    return hinted and not USED.occur_in(cell) and not LEAST.occur_in(cell)


def sums_up(cell: Cell) -> bool:
    """Tell whether a label has a word for a result in it, as "Total NPV" and "Budget used" do."""
    return TOTAL.occur_in(cell) or USED.occur_in(cell) or bare_words(cell).startswith("objective")


def means_used(cell: Cell) -> bool:
    """Tell whether a row with a value is what a packing uses, rather than what it leaves."""
    return USED.are(cell) and bare_words(cell) not in ("slack", "surplus", "leftover")


def names_a_result(cell: Cell) -> bool:
    """Tell whether a label is "Total NPV", "Objective" or the like, rather than "Total refit"."""
    return TOTAL.are(cell) or USED.are(cell) or (sums_up(cell) and hints_at_value(cell))
