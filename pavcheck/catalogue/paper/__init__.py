"""The statements of Kraiczy and Elkind (ESA 2024), in our own words, one module per topic."""
