import pytest

from srp_tui.features.robustness.counting.along_axis import AxisCounter
from srp_tui.features.robustness.counting.by_matrix import MatrixCounter


@pytest.fixture(params=[AxisCounter, MatrixCounter])
def _each_counter(request, monkeypatch):
    """A simulation picks its way of counting by the fleet's size, so small fleets would only see one."""
    monkeypatch.setattr("srp_tui.features.robustness.simulation._quicker_counter", request.param)
    monkeypatch.setattr("srp_tui.features.robustness.counting.by_matrix._SHIPS_AT_ONCE", 7)
    monkeypatch.setattr("srp_tui.features.robustness.counting.by_matrix._DRAWS_AT_ONCE", 16)
