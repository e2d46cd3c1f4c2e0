"""Case files: their schema, how they are read, and the rotors and loads that they describe."""
