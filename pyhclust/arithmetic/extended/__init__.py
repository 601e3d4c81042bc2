"""The 80-bit arithmetic of R on x86-64, with the same bits on every machine.

R takes `sum`, `mean`, `colMeans` and `cor` in C's long double, and rounds to a double only at the
end. On x86-64 that type has 64 bits of mantissa where a double has 53. The last bit of a scaled
value decides ties, and so decides clusters. NumPy's `longdouble` is no substitute: it is a plain
double on Windows and Apple silicon, and has 113 bits on Linux for ARM.

- `_numbers` is what the rest of the package uses: arrays of extended numbers, and R's sums of them.
- `_pairs` does the arithmetic in software, on a number held as two doubles. Kernels call it too.
- `_emulated` wraps that as an array type with the full range of exponents.

Where the processor has the real type, arrays use it, and so do kernels, through `_long_double`. The
emulation takes some fifty NumPy operations for each one of the processor's.
"""
