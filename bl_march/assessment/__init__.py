"""What each of the assumptions of a case is worth."""
