"""Powers without the C library's `pow`, whose last bit differs from one system to the next."""

from pyhclust.runtime.jit._kernels import helper


def power_of_ten(exponent: int) -> float:
    return float(f"1e{exponent}")


@helper
def squared(value: float) -> float:
    return value * value
