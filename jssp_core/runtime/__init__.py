"""What solvers share: the shop as arrays, random numbers, compilation, threads, settings and stop rules."""
