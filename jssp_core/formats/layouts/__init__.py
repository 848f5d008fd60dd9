"""One module for each way of laying out a shop. Each uses the steps that it needs, and gives draft jobs."""
