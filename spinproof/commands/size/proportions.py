"""A designer's proportions, which no design leaves. They are customary, and docs/sizing.md lists them."""

#: In a shaft that is chosen: low, to leave room for bending and shock.
SHAFT_SHEAR = 35e6
#: A shaft that is stated must have this factor on yield in shear. A keyway leaves it this share of its strength.
SHAFT_FACTOR, KEYED_SHAFT = 2.0, 0.75
#: A wheel's radius is at most this many times its shaft's, which must bear its weight.
RADIUS_PER_SHAFT = 15
#: A key has at least this factor, since a flywheel's torque reverses.
KEY_FACTOR = 3.0
#: A key bears along at most this many times its shaft's diameter, since the shaft twists.
LONGEST_KEY = 2.5
#: A keyway's corner has about this many times the pressure on its flank, which a brittle hub must bear.
KEYWAY_CORNER = 3.8
#: Shafts under this diameter are keyed, and rims over this speed are not, unless the case insists.
SMALL_SHAFT, FASTEST_KEYED = 0.025, 60.0
#: A fit stays tight up to this many times the top speed, and keeps at least this much on the radius.
OVERSPEED, LEAST_INTERFERENCE = 1.1, 1e-6

#: A hub's outer radius over its bore's, and its length over the bore's diameter: as first laid out, and at most.
HUB_RADIUS, HUB_LENGTH, LONGEST_HUB = 2.0, 1.5, 2.5
#: A hub's outer radius, over the rim's inner one or the disc's own.
LARGEST_HUB = 0.5
#: A seat's length, over its diameter.
SHORTEST_SEAT = 0.25

#: A rim's mean radius over its depth: when the radius is chosen, at most, and at least.
USUAL_RIM, SLENDEREST_RIM, DEEPEST_RIM = 10, 25, 2.5
#: A rim's width over its depth, unless one of them is stated.
RIM_SECTIONS = (0.5, 3.0)
#: That radius over an arm's width: as first laid out, at most, and at least.
USUAL_ARM, SLENDEREST_ARM, WIDEST_ARM = 9, 12, 3
#: An arm's tip over its root, its thickness over its width, and its fillets over that.
TAPER, ARM_SECTION, FILLET = 0.75, 0.5, 0.4
#: The share of the hub's circle that arms take.
ARMS_ON_HUB = 0.6

#: A disc's radius over its thickness: when the radius is chosen, at most, and at least.
USUAL_DISC, THINNEST_DISC, THICKEST_DISC = 8, 30, 0.5
#: That radius over the thinnest part of a profile.
THINNEST_WEB = 40
