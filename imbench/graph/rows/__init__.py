"""The rows of edges that every reader returns, and the tools that build them."""
