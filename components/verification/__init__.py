"""The parts of the page "Did it work?"."""
