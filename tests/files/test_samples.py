import pytest

from aceei_desktop.files.markets import check_market
from aceei_desktop.files.samples import SAMPLES


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.file_name)
def test_a_sample_is_what_the_generator_gives_and_what_its_description_says(sample):
    market, problems = check_market(sample.path)
    assert market == sample.recipe()
    assert [problem.code for problem in problems] == ["no-bids" for s in market.students if not s.bids]
    assert f"{len(market.students)} students" in sample.description
    assert f"{len(market.sections)} sections" in sample.description
