"""Step 4: joining rows and tables into jobs."""
