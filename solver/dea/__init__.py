"""Data envelopment analysis: how far each unit could cut its inputs, or raise its outputs.

Scores are ratios found by linear programs in floating point, good to about six decimal places.
"""
