"""The web server behind `stratmatrix serve`."""
