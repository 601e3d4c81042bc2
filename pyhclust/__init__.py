"""R's hierarchical clustering in Python: the same results bit for bit, faster.

The public names are those of ``__init__.pyi``. Each is imported when first used.
"""

import sys
from types import ModuleType

import lazy_loader

__version__ = "0.3.0"

__getattr__, _, _names = lazy_loader.attach_stub(__name__, __file__)

# The estimator needs scikit-learn, without which `import *` and `help` should still work.
__all__ = [name for name in _names if name != "HierarchicalClustering"]


def __dir__() -> list[str]:
    return __all__


# A pickle names the module that its class was in at the time. These now lead to the public names.
for _former in (
    "partitional._krcluster",
    "resampling.nbclust",
    "resampling.nbclust._nb_clust",
    "runtime._r_random",
    "validation._simprof",
):
    sys.modules[f"{__name__}.{_former}"] = _module = ModuleType(f"{__name__}.{_former}")
    vars(_module)["__getattr__"] = __getattr__
