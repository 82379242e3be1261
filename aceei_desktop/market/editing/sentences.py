"""The Rules sheet, read back in plain words."""

from collections.abc import Mapping, Sequence

from aceei_desktop.market.editing.references import rule_names, rule_vocabulary
from aceei_desktop.market.tables import Row, Tables

_VERBS = {
    "at most": ("may take at most", "may each take at most"),
    "at least": ("needs at least", "each need at least"),
}


def rule_sentences(tables: Tables) -> dict[Row, str]:
    """A rule that still lacks its kind, amount or unit has a blank sentence."""
    kinds = rule_vocabulary(tables, "Students")
    rules = zip(
        tables["Rules"].rows, rule_names(tables, "Sections"), rule_names(tables, "Students"), strict=True
    )
    return {row: rule_sentence(row[0], row[1], row[2], among, whom, kinds) for row, among, whom in rules}


def rule_sentence(
    kind: str, amount: str, unit: str, among: Sequence[str], whom: Sequence[str], kinds: Mapping[str, str]
) -> str:
    """`kinds` tells a group from a student's ID."""
    noun = unit.casefold().removesuffix("s")
    if kind.casefold() not in _VERBS or not amount or noun not in ("course", "credit"):
        return ""
    groups = [name for name in whom if kinds.get(name) == "group"]
    subjects = [f"each student in {_listed(groups, 'or')}"] if groups else []
    subjects += [f"student {name}" for name in whom if name not in groups]
    subject = _listed(subjects, "and") or "every student"
    verb = _VERBS[kind.casefold()][len(subjects) > 1]
    scope = f"from {_listed(among, 'or')}" if among else "in all"
    return f"{subject[0].upper()}{subject[1:]} {verb} {amount} {noun}{'' if amount == '1' else 's'} {scope}."


def _listed(names: Sequence[str], conjunction: str) -> str:
    return f"{', '.join(names[:-1])} {conjunction} {names[-1]}" if len(names) > 1 else "".join(names)
