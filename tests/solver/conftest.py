import math
from concurrent.futures import ThreadPoolExecutor

import pytest

from aceei_desktop.market.settings import Settings
from aceei_desktop.solver.deadline import Deadline
from aceei_desktop.solver.packing import pack
from aceei_desktop.solver.state import MarketState


@pytest.fixture
def state_for():
    with ThreadPoolExecutor(1) as executor:

        def make(market, strict=False, **settings):
            packed = pack(market, 1, strict=strict)
            return MarketState(packed, Settings(seed=1, **settings), Deadline(math.inf, None), executor, 1)

        yield make
