"""What is shown about a plan: its moves, its use of each limit, and doubts about it."""
