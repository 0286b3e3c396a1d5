"""What a closed panel's answers come to, and applying that."""
