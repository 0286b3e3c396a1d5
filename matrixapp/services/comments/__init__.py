"""Comments on an object, a step of a plan or a whole plan."""
