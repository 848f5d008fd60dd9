"""Step 1: from bytes to sheets of cells."""
