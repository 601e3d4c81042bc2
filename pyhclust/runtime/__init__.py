"""What every algorithm stands on: kernels, threads, memory and argument checks."""
