import math
from concurrent.futures import ThreadPoolExecutor

import pytest

from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.exchange import Exchange
from aceei_desktop.solver.packing import pack
from aceei_desktop.solver.watch import Watch


@pytest.fixture
def exchange_for():
    with ThreadPoolExecutor(1) as helpers:

        def make(market, strict=False, **settings):
            packed = pack(market, 1, strict=strict)
            return Exchange(packed, Settings(seed=1, **settings), Watch(math.inf, None), helpers, 1)

        yield make
