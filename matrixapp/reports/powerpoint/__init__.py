"""A deck in a template, as PowerPoint's own shapes."""
