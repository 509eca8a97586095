"""The search for level gadgets."""
