"""A timetable's sections and prices in the form that the audit's search reads, made once."""

from aceei_desktop.analysis.audit.catalogue import Catalogue
from aceei_desktop.timetable.model import Timetable


def catalogue_of(timetable: Timetable) -> Catalogue:
    """Kept on the timetable as its cached properties are, though that layer cannot import the audit."""
    kept: dict[str, Catalogue] = vars(timetable)
    if "catalogue" not in kept:
        kept["catalogue"] = Catalogue(timetable.market, timetable.allocation.prices)
    return kept["catalogue"]
