"""The parts of the Shop page."""
