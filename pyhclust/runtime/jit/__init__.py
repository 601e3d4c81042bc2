"""Everything that knows about numba.

The rest of the package uses `_kernels`, to mark its hot loops, `_failures` around them, and
`_primitives` and `_crew` inside them. None of those imports numba. `_compiler` does, once a job is
large enough to need it.

Compiling takes seconds, so every job also has a plain form with the same bits. For `hclust`,
`agnes`, `diana` and `multidendrogram` that is the `_plain.py` beside the engine. For the metrics,
`cor`, `cophenetic` and `pam` it stands beside the call to the kernel. Other kernels are their own
plain form, interpreted.

A job tells its kernel how long the plain form would take, through `compiled_instead_of(seconds)` or
`for_work(passes)`. A function that calls the first is marked `@or_plainly`, which starts it again
in the plain form if numba fails. A job that overwrites its input must therefore make sure of its
kernels first, as `_merge_compiled` does.

Kernels trust their input, raise nothing, allocate nothing, never use `fastmath`, and run in slices
so that Ctrl-C gets through. On x86 they can compute with R's 80-bit numbers through `long_double`.
They are cached under a digest of their code, their helpers, the constants and NamedTuples that they
use, and the libraries' versions, so there is never a need to clear the cache.
"""
