"""What a vendor's rows mean, where a table of words cannot say it."""
