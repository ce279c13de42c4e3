import pytest
from corrdist._laws import engine as _engine


@pytest.fixture(params=_engine.levels)
def kernels(request):
    """The ufuncs of each CPU level that this machine can run."""
    return _engine.load(request.param)


@pytest.fixture(params=["r2", "pearson", "ncf"])
def law(request):
    return request.param
