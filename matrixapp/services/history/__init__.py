"""Recording what each change does to a study's rows, saying it in words, and taking it back."""
