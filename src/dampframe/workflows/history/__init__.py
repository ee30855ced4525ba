"""`history`: the runs of a study's records."""
