"""The stored matrix, and saving an edited one."""
