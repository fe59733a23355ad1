"""Uploads, and the parts of the Data page."""
