"""The parts of the Reports page, and the report buttons of the others."""
