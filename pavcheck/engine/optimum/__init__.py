"""The best committee: HiGHS proposes prices, and exact bounds decide."""
