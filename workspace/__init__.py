"""What is stored: datasets, decisions and job results. None of this is public Python."""
