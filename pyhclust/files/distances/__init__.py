"""Dissimilarities, in any layout."""
