"""`sweep`: a parameter study."""
