import pytest

from aceei_desktop.incentives import workers


@pytest.fixture(autouse=True)
def no_helpers(monkeypatch):
    """A helper process would not see what a test has patched."""
    reserve = workers._Reserve()
    monkeypatch.setattr(reserve, "fill", lambda: None)
    monkeypatch.setattr(workers, "_reserve", reserve)
