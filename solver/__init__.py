"""Numbers in, plan out. This package knows no names, no Django and no charts."""
