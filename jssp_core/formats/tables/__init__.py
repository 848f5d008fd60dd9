"""Step 2: finding the tables, labelled blocks and settings in sheets."""
