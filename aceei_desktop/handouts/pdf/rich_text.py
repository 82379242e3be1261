"""Pieces of Qt's rich text. Everything from the user passes through `text`."""

import html
import re
from collections.abc import Collection, Iterable, Mapping, Sequence

STYLE_SHEET = """
h1 { font-size: large; margin-top: 0; margin-bottom: 4px }
p { margin-top: 4px; margin-bottom: 4px }
table { border-collapse: collapse }
th { background-color: #dce6f1; padding: 2px 7px }
td { border-bottom: 1px solid #c8c8c8; padding: 2px 7px }
td.heading { border: none; font-weight: bold; font-size: 12px; padding: 12px 0 3px 0 }
table.roomy { margin-top: 6px; margin-bottom: 4px }
table.roomy th, table.roomy td { padding: 5px 7px }
"""

_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufdd0-\ufdef\ufffc-\uffff]"
)
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_LONGEST_UNBROKEN = 20
_LONGEST_TEXT = 1500


def printable(words: str) -> str:
    words = _UNPRINTABLE.sub(" ", words)
    return words if len(words) <= _LONGEST_TEXT else f"{words[:_LONGEST_TEXT]}…"


def text(words: str) -> str:
    escaped = html.escape(printable(words))
    # Without this mark, a Hebrew or Arabic first word would turn the whole line around.
    return f"\u200e{escaped}" if _RIGHT_TO_LEFT.search(words) else escaped


def title(words: str, pixels: int) -> str:
    return f'<p dir="ltr" style="font-size: {pixels}px; font-weight: bold; margin-top: 0">{text(words)}</p>'


def paragraph(words: str, *, bold: bool = False) -> str:
    return f"<p>{'<b>' * bold}{text(words)}{'</b>' * bold}</p>" if words else ""


def table(
    headers: Sequence[str],
    rows: Sequence[Sequence[str]],
    *,
    heading: str = "",
    right: Collection[str] = (),
    unbroken: Collection[str] = (),
    bold: Collection[str] = (),
    widths: Mapping[str, int] | None = None,
    roomy: bool = False,
) -> str:
    """Columns with nothing in them are left out. The options name columns; `widths` are in percent."""
    used = [index for index in range(len(headers)) if any(row[index] for row in rows)]

    def line(tag: str, cells: Sequence[str]) -> Iterable[str]:
        yield "<tr>"
        for index in used:
            header, content = headers[index], text(cells[index])
            if tag == "th" or (header in unbroken and len(cells[index]) <= _LONGEST_UNBROKEN):
                content = f"<nobr>{content}</nobr>"
            if header in bold:
                content = f"<b>{content}</b>"
            width = f' width="{widths[header]}%"' if widths and header in widths else ""
            yield f'<{tag} align="{"right" if header in right else "left"}"{width}>{content}</{tag}>'
        yield "</tr>"

    # As a header row, the heading is never left alone at the foot of a page.
    top = f'<tr><td class="heading" colspan="{len(used)}">{heading}</td></tr>' * bool(heading)
    top += "".join(line("th", headers))
    body = "".join(part for row in rows for part in line("td", row))
    kind = ' class="roomy"' * roomy
    return f'<table width="100%"{kind}><thead>{top}</thead>{body}</table>' if rows else ""
