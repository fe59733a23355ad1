"""What pages share. None of this is public Python."""
