"""Text and cell styles in Office Open XML."""

import re
from typing import NamedTuple

DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
SCHEMAS = "http://schemas.openxmlformats.org"
MAIN = f'xmlns="{SCHEMAS}/spreadsheetml/2006/main"'

# XML cannot hold these, so the format spells them _xHHHH_; text that looks like that is itself escaped.
_UNSAFE = re.compile(
    '[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff&<>"]|_(?=x[0-9A-Fa-f]{1,4}[_\x00-\x1f\ud800-\udfff\ufffe\uffff])'
)
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
_SOLID_FILL = '<fill><patternFill patternType="solid"><fgColor rgb="FF{}"/></patternFill></fill>'
_RIGHT = 'horizontal="right" indent="2" '  # Clear of the filter button, and of the next column's text.
_FIRST_CUSTOM_FORMAT = 164
_BUILT_IN_FORMATS = {"": 0, "General": 0, "@": 49}


def escaped(text: str) -> str:
    return _UNSAFE.sub(lambda found: _ENTITIES.get(found[0]) or f"_x{ord(found[0]):04X}_", text)


def excel_length(text: str) -> int:
    """Excel counts UTF-16 units."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def shortened(text: str, most: int) -> str:
    text = text[:most]
    while excel_length(text) > most:
        text = text[:-1]
    return text


class Style(NamedTuple):
    """`literal` keeps text such as =A1 from turning into a formula when somebody edits the cell."""

    format: str = ""
    bold: bool = False
    fill: str = ""
    wrap: bool = False
    literal: bool = False
    right: bool = False


class Styles(dict[Style, int]):
    """Numbers each style on its first use."""

    def __init__(self) -> None:
        super().__init__({Style(): 0})

    def __missing__(self, style: Style) -> int:
        return self.setdefault(style, len(self))

    def xml(self) -> str:
        custom = dict.fromkeys(style.format for style in self if style.format not in _BUILT_IN_FORMATS)
        formats = {code: number for number, code in enumerate(custom, _FIRST_CUSTOM_FORMAT)}
        colours = dict.fromkeys(style.fill for style in self if style.fill)
        fills = {colour: number for number, colour in enumerate(colours, 2)}  # Excel reserves two.
        font = '<sz val="11"/><name val="Calibri"/><family val="2"/>'
        return "".join(
            [
                f"{DECLARATION}<styleSheet {MAIN}>",
                _list(
                    "numFmts",
                    [f'<numFmt numFmtId="{n}" formatCode="{escaped(c)}"/>' for c, n in formats.items()],
                ),
                _list("fonts", [f"<font>{font}</font>", f"<font><b/>{font}</font>"]),
                _list(
                    "fills",
                    [f'<fill><patternFill patternType="{kind}"/></fill>' for kind in ("none", "gray125")]
                    + [_SOLID_FILL.format(colour) for colour in fills],
                ),
                _list("borders", ["<border><left/><right/><top/><bottom/><diagonal/></border>"]),
                _list("cellStyleXfs", ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>']),
                _list("cellXfs", [_cell_format(style, _BUILT_IN_FORMATS | formats, fills) for style in self]),
                _list("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
                "</styleSheet>",
            ]
        )


def _list(tag: str, items: list[str]) -> str:
    return f'<{tag} count="{len(items)}">{"".join(items)}</{tag}>' if items else ""


def _cell_format(style: Style, formats: dict[str, int], fills: dict[str, int]) -> str:
    return (
        f'<xf numFmtId="{formats[style.format]}" fontId="{style.bold:d}" fillId="{fills.get(style.fill, 0)}" '
        f'borderId="0" xfId="0" quotePrefix="{style.literal:d}" '
        'applyNumberFormat="1" applyFont="1" applyFill="1" applyAlignment="1">'
        f'<alignment {_RIGHT * style.right}vertical="top" wrapText="{style.wrap:d}"/></xf>'
    )
