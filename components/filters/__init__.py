"""The parts of the Filter design page."""
