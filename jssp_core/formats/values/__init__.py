"""What one cell says: a number, a time, a date, a route or a header."""
