"""`pushover`: the pushes of a study, and the peaks that they predict."""
