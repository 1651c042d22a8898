import pytest

from tools import browser as driver


@pytest.fixture(scope="session")
def browser():
    if not driver.CHROMIUM:
        pytest.skip("the browser tests need chromium or google-chrome on the PATH")
    with driver.chromium() as launched:
        yield launched
