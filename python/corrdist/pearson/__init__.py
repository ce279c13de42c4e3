from ._distribution import *  # noqa: F403
from ._inference import *  # noqa: F403
