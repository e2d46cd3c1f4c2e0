"""Plain high-order NGSolve models of three cases, with the symmetry that Spinproof uses.

python benchmarks/ngsolve_peer.py CASE ORDER SIZE    prints the peak principal stress, and the seconds after imports
"""

import math
import sys
import time

import ngsolve as ng
from netgen.geom2d import SplineGeometry

MODULUS, POISSON = 207e9, 0.3
SHEAR = MODULUS / (2 + 2 * POISSON)


def meshed(sides, size, order):
    """A side is its points (an arc has three), its name, its share of the size and its two domains."""
    geometry, numbers = SplineGeometry(), {}
    for points, name, share, domains in sides:
        for point in points:
            if point not in numbers:
                numbers[point] = geometry.AppendPoint(*point)
        kind = "line" if len(points) == 2 else "spline3"
        geometry.Append(
            [kind, *map(numbers.get, points)], bc=name, maxh=share * size, leftdomain=domains[0], rightdomain=domains[1]
        )
    geometry.SetMaterial(1, "rotor")
    geometry.SetMaterial(2, "shaft")
    mesh = ng.Mesh(geometry.GenerateMesh(maxh=size))
    mesh.Curve(order)
    return mesh


def polar(radius, angle):
    return radius * math.cos(angle), radius * math.sin(angle)


def arc(start, end, centre):
    middle = [(one + other) / 2 - own for one, other, own in zip(start, end, centre, strict=True)]
    stretch = math.dist(start, centre) ** 2 / math.hypot(*middle) ** 2
    return start, (centre[0] + stretch * middle[0], centre[1] + stretch * middle[1]), end


def solved(space, form, load):
    field = ng.GridFunction(space)
    matrix = ng.BilinearForm(form, symmetric=True).Assemble().mat
    field.vec.data = matrix.Inverse(space.FreeDofs(), inverse="sparsecholesky") * ng.LinearForm(load).Assemble().vec
    return field


def peak(mesh, xx, yy, xy, out, region="rotor"):
    principal = (xx + yy) / 2 + ng.sqrt((xx - yy) ** 2 / 4 + xy**2)
    lattice = [(i / 8, j / 8) for i in range(9) for j in range(9 - i)]
    points = mesh.MapToAllElements(ng.IntegrationRule(lattice, [0] * len(lattice)), mesh.Materials(region))
    return ng.IfPos(principal - out, principal, out)(points).max()


def spoked_flat(order, size):
    half, origin, inside = math.pi / 6, (0.0, 0.0), (1, 0)
    hub, rim = ((math.sqrt(reach**2 - 0.023**2), 0.023) for reach in (0.078, 0.277))
    on_hub, on_rim = tuple(x * 0.07 / 0.078 for x in hub), tuple(x * 0.285 / 0.277 for x in rim)
    root, tip = (hub[0], 0.015), (rim[0], 0.015)
    sides = [
        (((0.025, 0.0), (0.315, 0.0)), "cut", 1),
        (arc((0.315, 0.0), polar(0.315, half), origin), "free", 1),
        ((polar(0.315, half), polar(0.285, half)), "cut", 1),
        (arc(polar(0.285, half), on_rim, origin), "free", 1),
        (arc(on_rim, tip, rim), "free", 0.1),
        ((tip, root), "free", 1),
        (arc(root, on_hub, hub), "free", 0.1),
        (arc(on_hub, polar(0.07, half), origin), "free", 1),
        ((polar(0.07, half), polar(0.025, half)), "cut", 1),
        (arc(polar(0.025, half), (0.025, 0.0), origin), "free", 1),
    ]
    mesh = meshed([(*side, inside) for side in sides], size, order)
    space = ng.VectorH1(mesh, order=order)
    u, v = space.TnT()

    def stress(u):
        strain = ng.Sym(ng.Grad(u))
        return 2 * SHEAR * (strain + POISSON / (1 - POISSON) * ng.Trace(strain) * ng.Id(2))

    normal = ng.specialcf.normal(2)
    form = ng.InnerProduct(stress(u), ng.Grad(v)) * ng.dx + 1e19 * (u * normal) * (v * normal) * ng.ds("cut")
    found = stress(solved(space, form, 7850 * (100 * math.pi) ** 2 * ng.CF((ng.x, ng.y)) * v * ng.dx))
    return peak(mesh, found[0, 0], found[1, 1], found[0, 1], 0)


def revolved(mesh, order, swelling):
    """A shut seat shares radial displacement and slides axially. The shaft swells by its interference."""
    parts = list(dict.fromkeys(mesh.GetMaterials()))[: 1 + bool(swelling)]
    space = ng.FESpace(
        [
            ng.H1(mesh, order=order, dirichlet="axis"),
            *(ng.Compress(ng.H1(mesh, order=order, definedon=part)) for part in parts),
        ]
    )
    trial, test = space.TnT()

    def strain(radial, axial):
        return ng.CF((ng.grad(radial)[0], ng.grad(axial)[1], radial / ng.x, ng.grad(radial)[1] + ng.grad(axial)[0]))

    def stress(strain):
        mean = POISSON / (1 - 2 * POISSON) * (strain[0] + strain[1] + strain[2])
        return SHEAR * ng.CF((*(2 * (strain[index] + mean) for index in range(3)), strain[3]))

    form, load = 0, 7860 * (5000 * math.pi / 30) ** 2 * ng.x**2 * test[0] * ng.dx
    for index, part in enumerate(parts, 1):
        work = stress(strain(trial[0], trial[index])) * strain(test[0], test[index]) + 1e4 * trial[index] * test[index]
        form = (
            work * ng.x * ng.dx(part, bonus_intorder=1) + form if form else work * ng.x * ng.dx(part, bonus_intorder=1)
        )
    if swelling:
        load += stress(ng.CF((swelling, 0, swelling, 0))) * strain(test[0], test[2]) * ng.x * ng.dx("shaft")
    found = stress(strain(*solved(space, form, load).components[:2]))
    return peak(mesh, found[0], found[1], found[3], found[2])


def disc_web(order, size):
    lower = [[(30, -40), (60, -40)], [(60, -40), (60, -18)], [(60, -18), (60, -8), (70, -8)], [(70, -8), (188, -8)]]
    lower += [[(188, -8), (200, -8), (200, -20)], [(200, -20), (200, -35)], [(200, -35), (250, -35)]]
    upper = [[(r, -z) for r, z in side[::-1]] for side in lower[::-1]]
    runs = [*lower, [(250, -35), (250, 35)], *upper, [(30, 40), (30, -40)]]
    sides = [([(r / 1e3, z / 1e3) for r, z in run], "free", 0.1 if len(run) == 3 else 1, (1, 0)) for run in runs]
    return revolved(meshed(sides, size, order), order, 0)


def fit_steel(order, size):
    a, b, c, d, e, f = ((r, z) for z in (0.0, 0.025) for r in (0.0, 0.025, 0.15))
    sides = [
        ((b, c), "free", 1, (1, 0)),
        ((c, f), "free", 1, (1, 0)),
        ((f, e), "free", 1, (1, 0)),
        ((e, b), "seat", 0.3, (1, 2)),
    ]
    sides += [((a, b), "free", 1, (2, 0)), ((e, d), "free", 1, (2, 0)), ((d, a), "axis", 1, (2, 0))]
    return revolved(meshed(sides, size, order), order, 50e-6 / 0.025)


MODELS = {"spoked-flat": spoked_flat, "disc-web": disc_web, "fit-steel": fit_steel}


def timed(name, order, size):
    start = time.perf_counter()
    with ng.TaskManager():
        stress = MODELS[name](order, size)
    return float(stress), time.perf_counter() - start


if __name__ == "__main__":
    print(*timed(sys.argv[1], int(sys.argv[2]), float(sys.argv[3])))
