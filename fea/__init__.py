"""Linear elasticity on scikit-fem: forms, constraints, contact, stresses, error bounds and export."""
