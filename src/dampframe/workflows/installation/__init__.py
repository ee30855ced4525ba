"""`doctor` and `init`: whether this installation works, and the examples that it brings."""
