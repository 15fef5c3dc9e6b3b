import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.drawings import Drawing

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """Third-party drawings and tables, which may not be redistributed."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "drawings").is_dir():
        if os.environ.get("CI"):
            pytest.fail(f"CI needs the reference material in {folder}")
        pytest.skip("no ../shared folder of reference material beside this checkout")
    return folder


@pytest.fixture(scope="session", autouse=True)
def state_folder(tmp_path_factory):
    """The fingerprints of the tests' outputs stay out of the user's home folder."""
    os.environ["XDG_STATE_HOME"] = str(tmp_path_factory.mktemp("state"))


@pytest.fixture
def drawing(tmp_path):
    return Drawing(tmp_path)
