"""The parts of the Faults page."""
