"""The quick stages of a study, one module each: its check, its modes, its linear analyses and its condensation."""
