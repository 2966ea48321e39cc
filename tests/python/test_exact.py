"""The exact solutions, against the formulae that define them."""

import numpy as np
import pytest
from models import G
from numpy.testing import assert_allclose

from swe import exact


def test_ritters_dam_break_keeps_the_shape_of_its_places():
    x, celerity = np.linspace(-2, 4, 6).reshape(2, 3).T, np.sqrt(G)
    depth, velocity = exact.riemann(x, 1, (1, 0), (0, 0))
    assert_allclose(depth, (2 * celerity - x) ** 2 / (9 * G))
    assert_allclose(velocity, 2 / 3 * (celerity + x))
    assert exact.riemann(0, 1, (1, 0), (0, 0))[0] == pytest.approx(4 / 9)


def test_stokers_bore_conserves_water():
    waves = exact.riemann_waves((1, 0), (0.6, 0), gravity=1)
    assert waves.left_head == -1
    flow = waves.middle_depth * waves.middle_velocity
    assert waves.right_head * (waves.middle_depth - 0.6) == pytest.approx(flow)


def test_an_oblique_jump_conserves_water():
    jump = exact.oblique_jump(1, 8.57, 0.156)
    behind = jump.depth * jump.speed * np.sin(jump.angle - 0.156)
    assert behind == pytest.approx(8.57 * np.sin(jump.angle))


def test_steady_flow_keeps_its_head():
    bed, width = np.array([0, 0.2, 0]), np.array([2, 1.8, 2])
    depth = exact.steady(bed, 3, 2, width=width)
    assert_allclose(bed + depth + (3 / (width * depth)) ** 2 / (2 * G), 2 + 0.75**2 / (2 * G))


def test_macdonalds_bed_balances_friction():
    flow = exact.macdonald_channels()["subcritical-rectangle"]
    x = np.array([299.9, 300, 300.1])
    bed, depth = exact.macdonald("subcritical-rectangle", x)
    speed = flow.discharge / (flow.width * depth)
    head, radius = bed + depth + speed**2 / (2 * G), flow.width * depth / (flow.width + 2 * depth)
    loss = (flow.roughness * speed[1]) ** 2 / radius[1] ** (4 / 3)
    assert (head[0] - head[2]) / 0.2 == pytest.approx(loss, rel=1e-3)


def test_thackers_plane_circles_at_its_frequency():
    _, u, v = exact.thacker("circling", [0.1], [0.2], 0.3, radius=2, depth=0.5, amplitude=0.1)
    assert_allclose(np.hypot(u, v), 0.1 * np.sqrt(2 * G * 0.5) / 2)


def test_the_top_of_a_dams_face_falls_freely():
    assert_allclose(exact.small_time(0, 2, 0.1, 2), (0, 2 - G * 0.1**2 / 2), atol=1e-12)
