"""NGSolve scripts that show their own convergence, by solving several orders on one graded mesh.

python benchmarks/ngsolve_peer.py CASE SIZE    prints the peaks at each order, and the seconds after imports
"""

import sys
import time

import ngsolve as ng
from ngsolve_models import cases, model

PLANE_ORDERS, SOLID_ORDERS = (3, 4, 5), (3, 4)


def timed(name, size, orders=None):
    """For each order, a plane case's peak principal stress or a solid's two fillet peaks; and the seconds for all."""
    case, start = cases.read(name), time.perf_counter()
    with ng.TaskManager():
        if "analysis" in case:
            from ngsolve_models.solid import SolidWheel

            wheel = SolidWheel(case, size)
            peaks = [wheel.fillet_peaks(order) for order in orders or SOLID_ORDERS]
        else:
            rotor, peaks = model(case, 1, size), []
            for rotor.order in orders or PLANE_ORDERS:
                rotor.mesh.Curve(rotor.order)
                peaks.append([float(rotor.peak_principal())])
    return peaks, time.perf_counter() - start


if __name__ == "__main__":
    print(*timed(sys.argv[1], float(sys.argv[2])))
