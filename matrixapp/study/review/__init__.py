"""A period against the accepted roadmap: what happened, and the study of the periods that remain."""
