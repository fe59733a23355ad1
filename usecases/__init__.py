"""What a user can have done. Pages, commands and scheduled runs all call these. No Dash."""
