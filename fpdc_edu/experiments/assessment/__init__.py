"""Whether clusters are really there: a file for each test, and `evidence.py` to run them all."""
