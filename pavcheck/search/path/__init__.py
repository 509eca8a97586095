"""The engines behind `search path`. Each offers elections and proved bounds to a shared `Record`."""
