"""From shops and tables to bytes and words."""
