"""Everything that knows about numba.

The rest of the package uses `_kernels`, to mark its hot loops, `_failures` around them, and
`_primitives` and `_crew` inside them. None of those imports numba. `_compiler` does, once a job is
large enough to need it.
"""
