"""What every step of reading shares: the `Reading`, sheets, draft jobs, limits and working hours."""
