"""The `stratmatrix` command."""
