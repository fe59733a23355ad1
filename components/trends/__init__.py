"""What the pages on trends share."""
