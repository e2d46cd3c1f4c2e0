"""A solid wheel with elliptical arms, as half a pitch (from an arm's axis, x) and half the width (z above 0).

Spin is symmetric about both cuts and torque is antisymmetric, so their sum and difference are the arm's two flanks.
"""

import math

import ngsolve as ng
import numpy as np
from netgen import occ

from .common import hooke, solved

MM = 1e-3  # the CAD kernel works in millimetres
HELD, TURNING_SPRING = 1e13, 1e2  # in Pa/mm, on the cut at mid-span and on the bore
BLEND_SHARE = 0.15


class SolidWheel:
    def __init__(self, case, size):
        rim, spokes, hub = (
            {key: _mm(key, value) for key, value in case[name].items()} for name in ("rim", "spokes", "hub")
        )
        self.material, self.load, self.count = case["material"], case["load"], spokes["count"]
        self.bore, self.half = hub["bore_radius"], math.pi / spokes["count"]
        inner = rim["mean_radius"] - rim["radial_depth"] / 2
        whole = _blended(
            _ring(self.bore, hub["outer_radius"], hub["axial_width"])
            + _arm(spokes, hub["outer_radius"], inner)
            + _ring(inner, inner + rim["radial_depth"], rim["axial_width"]),
            {hub["outer_radius"]: spokes["hub_fillet"], inner: spokes["rim_fillet"]},
            spokes["thickness"],
        )
        reach = 2 * inner
        wedge = occ.WorkPlane().LineTo(reach, 0).LineTo(reach, reach * math.tan(self.half)).Close().Face()
        part = whole * wedge.Extrude(reach)
        for face in part.faces:
            face.name = self._named(face, hub["outer_radius"], inner, spokes)
            if face.name.endswith("fillet"):
                face.maxh = BLEND_SHARE * size / MM
        self.mesh = ng.Mesh(occ.OCCGeometry(part).GenerateMesh(maxh=size / MM, curvaturesafety=1, grading=0.7))

    def fillet_peaks(self, order):
        """The largest principal stress on the hub's and on the rim's blend, on either flank."""
        self.mesh.Curve(order)
        density, across = self.material["density"] * MM**2, ng.CF((-math.sin(self.half), math.cos(self.half), 0))
        space = ng.VectorH1(self.mesh, order=order, dirichlety="axis", dirichletz="middle")
        u, v = space.TnT()
        pull = density * self.load["speed"] ** 2 * ng.CF((ng.x, ng.y, 0)) * v * ng.dx
        spin = self._balanced(space, HELD * (u * across) * (v * across) * ng.ds("span"), pull)

        space = ng.VectorH1(self.mesh, order=order, dirichletx="axis", dirichletz="middle|axis")
        (u, v), turning = space.TnT(), ng.CF((-ng.y, ng.x, 0))
        held = HELD * (u * v - (u * across) * (v * across)) * ng.ds("span") + TURNING_SPRING * u * v * ng.ds("bore")
        share, squared = self.load["torque"] / MM**3 / (4 * self.count), ng.x**2 + ng.y**2
        drive = share / ng.Integrate(squared * ng.ds("bore"), self.mesh) * turning * v * ng.ds("bore")
        twist = self._balanced(space, held, drive - share / ng.Integrate(squared, self.mesh) * turning * v * ng.dx)
        return [max(self._peak(spin + sign * twist, name) for sign in (1, -1)) for name in ("hub_fillet", "rim_fillet")]

    def _balanced(self, space, held, load):
        shear, poisson = hooke(self.material)

        def stress(u):
            strain = ng.Sym(ng.Grad(u))
            return 2 * shear * (strain + poisson / (1 - 2 * poisson) * ng.Trace(strain) * ng.Id(3))

        u, v = space.TnT()
        return stress(solved(space, ng.InnerProduct(stress(u), ng.Grad(v)) * ng.dx + held, load))

    def _peak(self, stress, name, steps=6):
        lattice = [(i / steps, j / steps) for i in range(steps + 1) for j in range(steps + 1 - i)]
        points = self.mesh.MapToAllElements(ng.IntegrationRule(lattice, [0] * len(lattice)), self.mesh.Boundaries(name))
        return float(np.linalg.eigvalsh(ng.BoundaryFromVolumeCF(stress)(points).reshape(-1, 3, 3)).max())

    def _named(self, face, hub, inner, spokes):
        x, y, z = face.center
        radii = [math.hypot(corner.p.x, corner.p.y) for corner in face.vertices]
        planes = {"axis": y, "middle": z, "span": y - x * math.tan(self.half), "bore": max(radii) - self.bore}
        if on := [name for name, off in planes.items() if abs(off) < 1e-3]:
            return on[0]
        if hub + 0.1 < max(radii) < hub + 2 * spokes["hub_fillet"]:
            return "hub_fillet"
        return "rim_fillet" if inner - 2 * spokes["rim_fillet"] < min(radii) < inner - 0.1 else "free"


def _mm(key, value):
    return value if key in ("count", "section") else value / MM


def _ring(inner, outer, width):
    """With its seam opposite the arm."""
    discs = [occ.Cylinder(occ.Pnt(0, 0, -width / 2), occ.Z, radius, width) for radius in (outer, inner)]
    return (discs[0] - discs[1]).Rotate(occ.Axis((0, 0, 0), occ.Z), 180)


def _arm(spokes, hub, inner):
    """Lofted between ellipses, from within the hub to within the rim."""

    def section(x):
        width = np.interp(x, [hub, inner], [spokes["root_width"], spokes["tip_width"]])
        width += (x - np.clip(x, hub, inner)) * (spokes["tip_width"] - spokes["root_width"]) / (inner - hub)
        plane = occ.WorkPlane(occ.Axes((x, 0, 0), n=occ.X, h=-occ.Y))
        return plane.Ellipse(width / 2, spokes["thickness"] / 2).Wire()

    return occ.ThruSections([section(0.8 * hub), section(inner + 5)])


def _blended(body, fillets, thickness):
    """A ball rolled round each end of the arm."""
    for radius, fillet in fillets.items():
        joint = [
            edge
            for edge in body.edges
            if edge.center.x > 0.8 * radius and abs(edge.start.z) <= thickness / 2 + 1e-3
            if abs(math.hypot(edge.start.x, edge.start.y) - radius) < 1e-2
        ]
        body = body.MakeFillet(joint, fillet)
    return body
