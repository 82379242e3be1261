"""A column's note, drop-down or range of numbers."""

from collections.abc import Mapping

from aceei_desktop.files.xlsx.content import Column, ListOf
from aceei_desktop.files.xlsx.markup import escaped, shortened


def validation(column: Column, header: str, body: str, ranges: Mapping[ListOf, str]) -> str:
    note = escaped(shortened(column.note, 255)).replace("\n", "&#10;")
    prompt = f' showInputMessage="1" prompt="{note}"' if note else ""
    if isinstance(column.choices, ListOf):
        kind, formulas = "list", [ranges[column.choices]]
    elif column.choices:
        kind, formulas = "list", ['"' + ",".join(column.choices).replace('"', '""') + '"']
    else:
        kind, formulas = "decimal", [f"{bound:.15g}" for bound in column.between or ()]
    on_header = f'<dataValidation{prompt} sqref="{header}{"" if formulas else " " + body}"/>' if note else ""
    if not formulas:
        return on_header
    remedy = "Choose from the list." if kind == "list" else f"Give a number from {' to '.join(formulas)}."
    return (
        f'{on_header}<dataValidation type="{kind}" allowBlank="1" showErrorMessage="{column.strict:d}" '
        f'error="{remedy}"{prompt} sqref="{body}">'
        + "".join(f"<formula{n}>{escaped(formula)}</formula{n}>" for n, formula in enumerate(formulas, 1))
        + "</dataValidation>"
    )
