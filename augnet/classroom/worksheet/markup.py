"""HTML in which all text is escaped, unless it was made here."""

from collections.abc import Iterable
from html import escape

from augnet.explain.labels import typeset


class Html(str):
    """Markup that is safe as it stands."""

    __slots__ = ()


def tag(name: str, *children: str | Iterable[str], **attributes: object) -> Html:
    """An element. `kind` stands for the attribute "class"; empty attributes are left out."""
    flat = (x for child in children for x in ([child] if isinstance(child, str) else child))
    inside = "".join(x if isinstance(x, Html) else escape(x) for x in flat)
    given = "".join(
        f' {"class" if key == "kind" else key}="{escape(str(value))}"'
        for key, value in attributes.items()
        if value
    )
    return Html(f"<{name}{given}>{inside}</{name}>")


def formula(text: str) -> Html:
    """Real subscripts and fractions."""
    parts = typeset.parse(text.replace("{i}", "i"))
    return tag("math", Html(typeset.mathml(parts)), displaystyle="true")


def signed(number: str) -> str:
    """With a real minus sign."""
    return number.replace("-", "−")
