"""Local search on critical paths, and Lagrangian beam search."""
