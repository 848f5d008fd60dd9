"""Local search on critical paths, Lagrangian beam search, annealing over insertions, and tabu search."""
