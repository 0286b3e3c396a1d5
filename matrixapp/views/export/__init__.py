"""What leaves a study: files, reports, and the model for GUSEK."""
