"""`solve`, its refinement and its extra precision. Tuned code lives here, and not in methods/."""
