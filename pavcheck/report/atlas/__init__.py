"""The atlas, and the plots of lower bounds."""
