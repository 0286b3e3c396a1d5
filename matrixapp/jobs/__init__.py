"""Solving in the background: the queue, its worker, and the child process that does the search."""
