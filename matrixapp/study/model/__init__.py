"""From a study to the solver's problem: options, their amounts, and the rows of limits and rules."""
