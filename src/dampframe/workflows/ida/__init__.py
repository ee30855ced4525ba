"""`ida`: incremental dynamic analysis and fragility."""
