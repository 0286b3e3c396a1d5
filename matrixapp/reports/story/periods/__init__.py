"""The chapters that only a study with periods has, and those that it tells in another way."""
