"""Step 5: computing the duration of each operation."""
