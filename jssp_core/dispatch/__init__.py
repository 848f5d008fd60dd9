"""Dispatching rules, and the one dispatcher that turns a rule into a schedule."""
