"""Drawings and charts as SVG, and plots with matplotlib."""
