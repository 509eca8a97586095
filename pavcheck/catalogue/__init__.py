"""The statements that ship: the paper's, and ours."""
