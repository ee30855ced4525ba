"""`record`, `spectrum` and `synthesize`: the commands on ground motions."""
