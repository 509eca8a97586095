"""The Coq sources, in coq/, and the code that runs coqc on them."""
