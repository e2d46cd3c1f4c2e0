"""The table of quantities at both limits of a fit."""

from collections.abc import Mapping

from fea.adaptivity.loop import Convergence
from validation.assessment.measuring import Measured
from validation.assessment.states import AtFit
from validation.results.exhibits import Axis, Chapter, Table
from validation.results.quantities import Quantity


def tolerance_chapters(solved: Convergence[Measured], quantities: Mapping[str, Quantity]) -> list[Chapter]:
    """One chapter, if some fit has two limits."""
    problem, estimates, rows = solved.reading.survey.problem, solved.reading.estimates, []
    tightest, loosest = problem.states.assembled[0], problem.states.assembled[-1]
    for name, quantity in quantities.items():
        ends = [estimates.get(AtFit(name, end)) for end in (loosest, tightest)]
        cells = [
            "none" if not end else "singular" if end.singular else problem.options.say(end.value, quantity.kind)
            for end in ends
        ]
        if cells[0] != cells[1]:
            rows.append((quantity.label, *cells))
    columns = (Axis("Quantity"), Axis("Loosest"), Axis("Tightest"))
    table = Table("fit_limits", "At both limits of the fit", columns, tuple(rows), headline=True)
    return [Chapter("Tolerance limits", tables=(table,))] if rows else []
