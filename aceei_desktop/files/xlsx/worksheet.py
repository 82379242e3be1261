"""One worksheet as XML, with its header frozen, its columns fitted and its pages set up."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, datetime, timedelta

from aceei_desktop.files.xlsx.content import Cell, ListOf, Styled, Value, Worksheet
from aceei_desktop.files.xlsx.fitting import are_figures, fitted_width, value_of, wrapped_height
from aceei_desktop.files.xlsx.markup import DECLARATION, MAIN, Style, Styles, excel_length
from aceei_desktop.files.xlsx.validation import validation
from aceei_desktop.market.origin import cell_name, column_letters
from aceei_desktop.support.errors import InputError

LAST_ROW = 1_048_576
_MOST_COLUMNS = 16_384
_LONGEST_TEXT = 32_767
_HEADER_FILL = "DCE6F1"
_PORTRAIT_WIDTH = 95
_ONE_PAGE_WIDTH = 260
_ROWS_MEASURED = 3000
_ROWS_A_CHUNK = 1000
_EPOCH = datetime(1899, 12, 30)


class SheetWriter:
    """`strings` and `styles` number what all the sheets of a workbook share."""

    def __init__(self, sheet: Worksheet, strings: dict[str, int], styles: Styles) -> None:
        if sheet.rows_above + len(sheet.rows) > LAST_ROW or len(sheet.columns) > _MOST_COLUMNS:
            raise InputError(
                f"The sheet {sheet.name} would have {len(sheet.rows):,} rows and {len(sheet.columns):,} "
                f"columns, but Excel holds {LAST_ROW:,} and {_MOST_COLUMNS:,}. Write it in parts."
            )
        self._sheet, self._strings, self._styles = sheet, strings, styles
        self._letters = [column_letters(index) for index in range(len(sheet.columns))]
        sample = sheet.rows[:: len(sheet.rows) // _ROWS_MEASURED + 1]
        values = [[value_of(row[i]) for row in sample if i < len(row)] for i in range(len(sheet.columns))]
        self._widths = list(map(fitted_width, sheet.columns, values))
        self._known_text: list[dict[str, tuple[str, int]]] = [{} for _ in sheet.columns]
        self._usual = [
            Style(column.format, right=sheet.has_header and are_figures(cells))
            for column, cells in zip(sheet.columns, values, strict=True)
        ]
        self._number_styles = [styles[style] for style in self._usual]

    def chunks(self, ranges: Mapping[ListOf, str], on_rows: Callable[[int], None]) -> Iterator[str]:
        sheet = self._sheet
        yield self._opening()
        for start in range(0, len(sheet.rows), _ROWS_A_CHUNK):
            rows = sheet.rows[start : start + _ROWS_A_CHUNK]
            yield "".join(
                self._row(number, row) for number, row in enumerate(rows, sheet.rows_above + start + 1)
            )
            on_rows(len(rows))
        yield self._closing(ranges)

    def _opening(self) -> str:
        sheet = self._sheet
        corner = (
            f"{column_letters(max(len(sheet.columns) - 1, 0))}{max(sheet.rows_above + len(sheet.rows), 1)}"
        )
        columns = "".join(
            f'<col min="{n}" max="{n}" width="{width:.1f}" customWidth="1" style="{style}"/>'
            for n, (width, style) in enumerate(zip(self._widths, self._number_styles, strict=True), 1)
        )
        parts = [
            f'{DECLARATION}<worksheet {MAIN}><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>',
            f'<dimension ref="A1:{corner}"/>',
            f'<sheetViews><sheetView workbookViewId="0">{self._pane()}</sheetView></sheetViews>',
            f"<cols>{columns}</cols>" if columns else "",
            "<sheetData>",
        ]
        for n, line in enumerate(sheet.title, 1):
            parts.append(f'<row r="{n}"><c r="A{n}"{self._body(line, Style(bold=n == 1))}</row>')
        if sheet.has_header:
            headers = [Styled(column.header, "@", bold=True, fill=_HEADER_FILL) for column in sheet.columns]
            parts.append(self._row(sheet.rows_above, headers))
        return "".join(parts)

    def _pane(self) -> str:
        down, across = self._sheet.rows_above * self._sheet.has_header, self._sheet.frozen_columns
        if not down and not across:
            return ""
        splits = f'xSplit="{across}" ' * bool(across) + f'ySplit="{down}" ' * bool(down)
        pane = ("bottom" if down else "top") + ("Right" if across else "Left")
        return f'<pane {splits}topLeftCell="{cell_name(down, across)}" activePane="{pane}" state="frozen"/>'

    def _row(self, number: int, cells: Sequence[Cell]) -> str:
        parts, tallest = [], 0
        for index, cell in enumerate(cells):
            if cell is None or cell == "":
                continue
            if type(cell) is str:
                known = self._known_text[index].get(cell)
                if known is None:
                    known = self._known_text[index][cell] = self._styled(index, Styled(cell))
                body, height = known
            elif type(cell) is int or (type(cell) is float and math.isfinite(cell)):
                body, height = f' s="{self._number_styles[index]}"><v>{cell}</v></c>', 0
            else:
                body, height = self._styled(index, cell if isinstance(cell, Styled) else Styled(cell))
            parts.append(f'<c r="{self._letters[index]}{number}"{body}')
            if height > tallest:
                tallest = height
        size = f' ht="{tallest}" customHeight="1"' if tallest else ""
        return f'<row r="{number}"{size}>{"".join(parts)}</row>'

    def _styled(self, index: int, cell: Styled) -> tuple[str, int]:
        """The cell's body, and the height that it needs."""
        value, usual = cell.value, self._usual[index]
        height = wrapped_height(value, self._widths[index]) if isinstance(value, str) else 0
        style = Style(cell.format or usual.format, cell.bold, cell.fill, height > 0, right=usual.right)
        return self._body(value, style), height

    def _body(self, value: Value, style: Style) -> str:
        """The end of a cell's element, from after its address."""
        if value is None or value == "":
            return f' s="{self._styles[style]}"/>'
        if isinstance(value, bool):
            return f' s="{self._styles[style]}" t="b"><v>{value:d}</v></c>'
        if isinstance(value, date):
            return self._date(value, style)
        if isinstance(value, str) or not math.isfinite(value):
            return self._text(str(value), style)
        return f' s="{self._styles[style]}"><v>{value}</v></c>'

    def _date(self, value: date, style: Style) -> str:
        is_moment = isinstance(value, datetime)
        moment = datetime(*value.timetuple()[:6])
        if not 1900 < moment.year < 9000:  # Spreadsheets disagree about these.
            return self._text(str(value), style)
        style = style._replace(format=style.format or "yyyy-mm-dd" + " hh:mm" * is_moment)
        return self._body((moment - _EPOCH) / timedelta(days=1), style)

    def _text(self, text: str, style: Style) -> str:
        if len(text) > _LONGEST_TEXT // 2 and excel_length(text) > _LONGEST_TEXT:
            raise InputError(
                f"A cell of the sheet {self._sheet.name}, starting {text[:30]!r}, has {len(text):,} "
                f"characters, but Excel holds {_LONGEST_TEXT:,}. Shorten it."
            )
        style = style._replace(literal=text[0] in "=+-@'")
        number = self._strings.setdefault(text, len(self._strings))
        return f' s="{self._styles[style]}" t="s"><v>{number}</v></c>'

    def _closing(self, ranges: Mapping[ListOf, str]) -> str:
        sheet, width = self._sheet, sum(self._widths)
        checks = "".join(
            validation(
                column,
                f"{letter}{max(sheet.rows_above, 1)}",
                f"{letter}{sheet.rows_above + 1}:{letter}{LAST_ROW}",
                ranges,
            )
            for letter, column in zip(self._letters, sheet.columns, strict=True)
        )
        filtered = filter_range(sheet).replace("$", "")
        return (
            "</sheetData>"
            + (f'<autoFilter ref="{filtered}"/>' if filtered else "")
            + (f"<dataValidations>{checks}</dataValidations>" if checks else "")
            + '<pageMargins left="0.5" right="0.5" top="0.75" bottom="0.75" header="0.3" footer="0.3"/>'
            + f'<pageSetup orientation="{"portrait" if width <= _PORTRAIT_WIDTH else "landscape"}" '
            + f'fitToWidth="{math.ceil(max(width, 1) / _ONE_PAGE_WIDTH)}" fitToHeight="0"/>'
            + "<headerFooter><oddFooter>&amp;L&amp;A&amp;RPage &amp;P of &amp;N</oddFooter></headerFooter>"
            + "</worksheet>"
        )


def filter_range(sheet: Worksheet) -> str:
    if not (sheet.filtered and sheet.has_header):
        return ""
    top = sheet.rows_above
    return f"$A${top}:${column_letters(len(sheet.columns) - 1)}${top + len(sheet.rows)}"
