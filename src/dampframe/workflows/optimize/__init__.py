"""`optimize`: the strength distribution that damages all stories alike."""
