"""The parts of the Overview and the Bad actors page."""
