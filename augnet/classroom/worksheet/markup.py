"""Build HTML in which all text is escaped, so that a user's names stay text."""

import re
from collections.abc import Iterable

from augnet.explain.labels import typeset

# HTML's own signs, and those that mean something to Moodle: in a cloze field, a formula or a link.
_SPECIAL = re.compile(r"""[&<>"'{}~#\\$@\[]""")


class Html(str):
    """A string of markup that is safe as it stands."""

    __slots__ = ()


def escape(text: str) -> Html:
    """Replace every special sign in a text by its character reference."""
    return Html(_SPECIAL.sub(lambda sign: f"&#{ord(sign[0])};", text))


def tag(name: str, *children: str | Iterable[str] | None, **attributes: object) -> Html:
    """Return an element with its children, of which any may be a list, or None for nothing.

    `kind` stands for the attribute "class". Empty attributes are left out.
    """
    groups = ([child] if isinstance(child, str) else child or [] for child in children)
    inside = "".join(x if isinstance(x, Html) else escape(x) for group in groups for x in group)
    given = "".join(
        f' {"class" if key == "kind" else key}="{escape(str(value))}"'
        for key, value in attributes.items()
        if value
    )
    return Html(f"<{name}{given}>{inside}</{name}>")


def formula(text: str) -> Html:
    """Set a formula as MathML, with real subscripts, and fractions at full size."""
    parts = typeset.parse(text.replace("{i}", "i"))
    full_size = typeset.mathml(parts).replace(
        "<mrow>", '<mrow displaystyle="true" scriptlevel="0">'
    )
    return tag("math", Html(full_size), displaystyle="true")


def signed(number: str) -> str:
    """Give a number a real minus sign."""
    return number.replace("-", "−")
