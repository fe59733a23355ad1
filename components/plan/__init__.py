"""The plan, on the Recommendations page and the Overview."""
