"""What a claim is, and how one is run: the same for users and for the catalogue."""
