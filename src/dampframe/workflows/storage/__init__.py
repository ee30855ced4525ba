"""Files that are written whole and never over a user's, and results as .npz archives."""
