"""The parts of the Floods page."""
