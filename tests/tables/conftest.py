import pytest
from corrdist._laws import engine
from corrdist._laws.engine import direct


@pytest.fixture(params=engine.levels)
def _every_level(request, monkeypatch):
    """Build and read tables at each CPU level that this machine can run."""
    monkeypatch.setattr(direct, "_LEVEL", engine.levels.index(request.param))


@pytest.fixture(params=["r2", "pearson"])
def law(request):
    return request.param
