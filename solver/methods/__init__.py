"""One file for each way of searching. Each works on a `Search`. A new method is registered in `named.py`."""
