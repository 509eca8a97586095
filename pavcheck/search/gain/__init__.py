"""The engines behind `search_gain`."""
