"""Simulated annealing for any shop, over moves that take operations out and insert them elsewhere."""
