"""Course allocation by approximate competitive equilibrium from equal incomes (A-CEEI).

The names in `__all__` are the public API, as docs/api.md describes them. Every submodule is internal.
"""

from typing import TYPE_CHECKING

from aceei_desktop.support.version import VERSION as __version__

__all__ = [
    "Allocation",
    "AuditReport",
    "Finishing",
    "InputError",
    "Market",
    "MarketError",
    "Settings",
    "Timetable",
    "__version__",
    "amend",
    "audit",
    "finish",
    "read_json",
    "read_market",
    "solve",
    "write_json",
    "write_workbook",
]

if TYPE_CHECKING:
    from aceei_desktop._api import (
        Allocation,
        AuditReport,
        Finishing,
        InputError,
        Market,
        MarketError,
        Settings,
        Timetable,
        amend,
        audit,
        finish,
        read_json,
        read_market,
        solve,
        write_json,
        write_workbook,
    )
else:

    def __getattr__(name: str) -> object:
        """Loads the API on first use, so that the window and the commands start without numba."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from aceei_desktop import _api

        return getattr(_api, name)

    def __dir__() -> list[str]:
        return __all__
