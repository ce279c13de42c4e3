from types import ModuleType

levels: tuple[str, ...]

def add_ufuncs(module: ModuleType, level: int, /) -> None: ...
