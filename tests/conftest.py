from pathlib import Path

import pytest

NATIVE = Path(__file__).parent / "native"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        # The optimised library takes minutes to build, and the package holds the same kernels.
        parameters = getattr(item, "callspec", None)
        chosen = parameters.params.get("library") if parameters else None
        if item.path.parent == NATIVE and "release" in (*item.fixturenames, chosen):
            item.add_marker(pytest.mark.slow)
    # These share builds. Put first, they stay in one process while the others take the rest, so
    # that each build is made once and none is left for the end.
    items.sort(key=lambda item: item.path.parent != NATIVE)
