"""What a panel's answers come to, for all its members together and for each."""
