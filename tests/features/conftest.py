import pytest

from srp_tui.features.robustness.counting import AxisCounter, MatrixCounter


@pytest.fixture(params=[AxisCounter, MatrixCounter])
def _each_counter(request, monkeypatch):
    """A simulation picks its way of counting by the fleet's size, so small fleets would only see one."""
    monkeypatch.setattr("srp_tui.features.robustness.simulation._quicker_counter", request.param)
    monkeypatch.setattr("srp_tui.features.robustness.counting._SHIPS_AT_ONCE", 7)
    monkeypatch.setattr("srp_tui.features.robustness.counting._DRAWS_AT_ONCE", 16)
