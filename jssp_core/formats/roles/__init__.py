"""Step 3: giving each column its role."""
