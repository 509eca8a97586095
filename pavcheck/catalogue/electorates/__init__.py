"""Statements about every electorate with a given number of seats."""
