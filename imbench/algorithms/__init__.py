"""Seed selection. Each module here defines the method of its own name.

``core`` holds what the methods share, and ``external`` runs users' functions and programs. A file such as
``_pmia.pyx`` is the compiled kernel of the method of that name.
"""
