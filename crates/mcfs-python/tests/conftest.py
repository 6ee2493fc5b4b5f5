from pathlib import Path

import pytest
import shapely


@pytest.fixture
def repository():
    return Path(__file__).parents[3]


@pytest.fixture
def formats(repository):
    return repository / "fixtures" / "formats"


@pytest.fixture
def lawn():
    return shapely.box(0, 0, 12, 8) - shapely.box(5, 3, 7, 5)


@pytest.fixture(autouse=True)
def _scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
