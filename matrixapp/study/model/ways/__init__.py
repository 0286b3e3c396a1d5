"""The options of a study with actions or bonuses.

An object's option is then a way: a move, or a stay with a bundle of actions. Each shared action and each
bonus is one more choice, tied to the objects' ways by rows. docs/actions.md has the method.
"""
