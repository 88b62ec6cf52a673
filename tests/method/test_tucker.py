"""The Tucker step's needs: its memory, and TensorLy's backend."""

import threading
import tracemalloc

import numpy as np
import pytest
import tensorly
from helpers import run
from numpy.testing import assert_array_equal
from tensorly.backend.numpy_backend import NumpyBackend

import fpdc_edu as fe


@pytest.mark.parametrize("options", [{}, {"tensor": "absolute"}, {"whiten": True}])
def test_memory_does_not_grow_as_the_fourth_power_of_k(options):
    X, K = np.random.default_rng(0).normal(size=(200, 3)), 100
    run(fe.fpdc_steps, X, 2, max_iter=2, **options)  # so that no import is counted
    tracemalloc.start()
    last = run(fe.fpdc_steps, X, K, max_iter=2, tol=0.01, **options)[-1]
    assert last.tucker.U.shape == (200, K)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 0.03 * 8 * K**4


class Foreign(NumpyBackend, backend_name="foreign"):
    """Like JAX's or PyTorch's, it cannot be given NumPy's arrays."""

    def reshape(self, *args):
        raise TypeError("not one of my tensors")


def test_the_users_backend_is_neither_used_nor_changed():
    iris = fe.datasets.iris()
    expected = run(fe.fpdc_steps, iris, 3)[-1]
    tensorly.set_backend(Foreign())
    try:
        found = run(fe.fpdc_steps, iris, 3)[-1]
        assert fe.tucker3(found.tensor, (2, 2, 2)).reconstruction.shape == found.tensor.shape
        backends = [tensorly.get_backend()]
        other = threading.Thread(target=lambda: backends.append(tensorly.get_backend()))
        other.start()
        other.join()
    finally:
        tensorly.set_backend("numpy")
    assert backends == ["foreign", "foreign"]
    assert_array_equal(found.centers, expected.centers)


def test_tensorlys_other_algebra_gives_the_same_labels():
    iris = fe.datasets.iris()
    with tensorly.tenalg.backend_context("einsum"):
        found = run(fe.fpdc_steps, iris, 3)[-1]
    assert_array_equal(found.labels, run(fe.fpdc_steps, iris, 3)[-1].labels)
