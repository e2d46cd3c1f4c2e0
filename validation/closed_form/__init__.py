"""The hand calculations. Nothing here uses Gmsh or scikit-fem."""
