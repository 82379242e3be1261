from functools import partial

import pytest

from tests.school_files import Import


@pytest.fixture
def read(tmp_path):
    return partial(Import, tmp_path)
