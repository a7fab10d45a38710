"""The engines among which ``auto`` chooses, and the parts of its search on reverse-reachable sets."""
