import pytest
from libraries import Library

STATIC_BASELINE = ["--default-library=static", "-Dcpu_levels=false"]


@pytest.fixture(scope="session")
def release(tmp_path_factory):
    """The default build."""
    return Library(tmp_path_factory.mktemp("release"))


@pytest.fixture(scope="session")
def checked(tmp_path_factory):
    """A static build with run-time checks."""
    checks = "-Dfortran_args=-fcheck=all,no-array-temps -finit-real=snan"
    return Library(
        tmp_path_factory.mktemp("checked"), "--buildtype=debug", checks, *STATIC_BASELINE
    )


@pytest.fixture(params=["release", "checked"])
def library(request):
    return request.getfixturevalue(request.param)
