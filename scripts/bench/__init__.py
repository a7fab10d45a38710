"""The speed benchmark: ``python -m scripts.bench``."""
