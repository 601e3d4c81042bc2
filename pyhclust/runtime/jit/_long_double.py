"""The 80-bit type of x86 processors inside a kernel, as `_primitives.long_double` makes it.

It has + - * / with another such number, `np.sqrt`, and `float`, which rounds it to a double.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import ConcreteTemplate, infer_global
from numba.extending import lower_builtin, models, register_model

from pyhclust.runtime.jit._primitives import long_double


class _InLlvm(ir.Type):  # type: ignore[misc]
    def _to_string(self) -> str:
        return "x86_fp80"


class _InNumba(types.Type):  # type: ignore[misc]
    pass


_IN_LLVM, _IN_NUMBA = _InLlvm(), _InNumba("pyhclust.long_double")
register_model(_InNumba)(lambda manager, kind: models.PrimitiveModel(manager, kind, _IN_LLVM))


def _define(function: Any, signature: Any, emit: Callable[..., Any]) -> None:
    # As a decorator, infer_global would ask for a module, which NumPy 2.0's functions lack.
    template = type("Template", (ConcreteTemplate,), {"key": function, "cases": [signature]})
    infer_global(function, types.Function(template))
    lower_builtin(function, *signature.args)(lambda _, builder, __, values: emit(builder, *values))


def _square_root(builder: Any, value: Any) -> Any:
    kind = ir.FunctionType(_IN_LLVM, [_IN_LLVM])
    root = cgutils.get_or_insert_function(builder.module, kind, "llvm.sqrt.f80")
    return builder.call(root, [value])


def define_all() -> None:
    _define(long_double, _IN_NUMBA(types.float64), lambda builder, x: builder.fpext(x, _IN_LLVM))
    _define(float, types.float64(_IN_NUMBA), lambda builder, x: builder.fptrunc(x, ir.DoubleType()))
    _define(np.sqrt, _IN_NUMBA(_IN_NUMBA), _square_root)
    for name, code in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
        emit = getattr(ir.IRBuilder, code)
        _define(getattr(operator, name), _IN_NUMBA(_IN_NUMBA, _IN_NUMBA), emit)
