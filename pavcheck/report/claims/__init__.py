"""Reports on claims, and on failing tests."""
