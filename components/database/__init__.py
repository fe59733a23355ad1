"""The parts of the Alarm database page."""
