"""Seed selection. Each module here defines the method of its own name; ``core`` holds what they share."""
