KERNEL_SOURCES: dict[str, dict[str, str]]
"""For each kernel, the digest of every file that it was compiled from. ``setup.py`` writes this module."""
