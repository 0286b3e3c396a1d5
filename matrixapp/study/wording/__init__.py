"""Results, limits and differences as sentences, for the pages and the command line alike."""
