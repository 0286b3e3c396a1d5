"""The Plan tab: today against the plan, and the run that finds it."""
