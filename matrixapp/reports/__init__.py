"""The report on a plan. `content` says what it holds, and each other module draws or writes that."""
