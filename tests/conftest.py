from pathlib import Path

NATIVE = Path(__file__).parent / "native"


def pytest_collection_modifyitems(items):
    # These share builds that take a minute. Put first, they stay in one process while the others
    # take the rest, so that each build is made once and none is left for the end.
    items.sort(key=lambda item: item.path.parent != NATIVE)
