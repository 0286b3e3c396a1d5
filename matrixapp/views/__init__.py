"""The pages. Views read requests and call services; they change nothing themselves."""
