"""Memory and threads, under the limits of containers, schedulers and other libraries."""

import os
import threading
import time

import joblib
import numpy as np
import pytest
from threadpoolctl import threadpool_info

import pyhclust as ph
from pyhclust.primer import _profiles
from pyhclust.runtime import _cgroups, _processors
from pyhclust.runtime._batches import random_batches
from pyhclust.runtime._processors import thread_count
from pyhclust.runtime._threads import map_rows

pytestmark = pytest.mark.slow

MIB = 2**20
SETTINGS = ["PYHCLUST_THREADS", "OMP_NUM_THREADS", "SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"]


@pytest.fixture(autouse=True)
def machine(monkeypatch, tmp_path):
    """64 processors and no limits. `machine(memberships, files)` gives it control groups."""
    for name in SETTINGS:
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(_processors, "_quota", _processors._quota.__wrapped__)
    monkeypatch.setattr(_cgroups, "_MEMBERSHIPS", tmp_path / "memberships")
    monkeypatch.setattr(_cgroups, "_MOUNT", tmp_path)

    def with_groups(memberships, files):
        for name, content in (files | {"memberships": memberships}).items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{content}\n", "ascii")

    return with_groups


def version_2(group, limit, used, active=0, inactive=0, slab=0):
    statistics = f"anon 1\nshmem {used}\nactive_file {active}\ninactive_file {inactive}"
    statistics += f"\nslab_reclaimable {slab}\nslab_unreclaimable {used}"
    files = {"memory.max": limit, "memory.current": used, "memory.stat": statistics}
    return {f"{group}/{name}": content for name, content in files.items()}


def version_1(group, limit, used, active=0, inactive=0):
    statistics = f"total_active_file {active}\ntotal_inactive_file {inactive}"
    files = {"limit_in_bytes": limit, "usage_in_bytes": used, "stat": statistics}
    return {f"memory/{group}/memory.{name}": content for name, content in files.items()}


def test_a_matrix_that_cannot_fit_is_refused_with_its_size():
    with pytest.raises(ph.InputError, match=r"3,000,000 objects needs 33,527\.6 GiB"):
        ph.dist(np.arange(3_000_000))


LEAVING_64_MIB = {
    "a container that has listed many files": (
        "0::/",
        version_2(".", 99 * MIB, 99 * MIB, slab=64 * MIB),
    ),
    "a container": ("0::/", version_2(".", 256 * MIB, 256 * MIB, inactive=64 * MIB)),
    "a container that shows only its own group": (
        "4:memory:/docker/1f\n0::/docker/1f",
        version_1(".", 256 * MIB, 192 * MIB),
    ),
    "a SLURM job": (
        "0::/slurm/job_7/step_0",
        version_2("slurm/job_7/step_0", "max", MIB)
        | version_2("slurm/job_7", 100 * MIB, 36 * MIB)
        | version_2("slurm", 9000 * MIB, 36 * MIB),
    ),
    "a SLURM job, in version 1": (
        "5:cpu,cpuacct:/\n4:memory:/slurm/job_7/step_0",
        version_1("slurm/job_7/step_0", 2**63 - 4096, MIB)
        | version_1("slurm/job_7", 100 * MIB, 36 * MIB),
    ),
}


@pytest.mark.parametrize("place", LEAVING_64_MIB)
def test_the_tightest_memory_limit_counts_unless_the_check_is_off(machine, monkeypatch, place):
    machine(*LEAVING_64_MIB[place])
    advice = "95 MiB.*64 MiB is available.*hclust_points.*PYHCLUST_CHECK_MEMORY to 0"
    with pytest.raises(ph.InputError, match=advice):
        ph.dist(np.arange(5000))
    monkeypatch.setenv("PYHCLUST_CHECK_MEMORY", "0")
    assert ph.dist(np.arange(5000)).size == 5000


def test_a_bad_memory_setting_is_named(monkeypatch):
    monkeypatch.setenv("PYHCLUST_CHECK_MEMORY", "no")
    with pytest.raises(ph.InputError, match="PYHCLUST_CHECK_MEMORY must be 0 or 1, not 'no'"):
        ph.dist(np.arange(5000))


@pytest.mark.parametrize(("memberships", "files"), [("0::/", version_2), ("4:memory:/", version_1)])
def test_cached_files_count_as_free_memory(machine, memberships, files):
    machine(memberships, files(".", 1024 * MIB, 1020 * MIB, active=910 * MIB, inactive=10 * MIB))
    assert _cgroups.memory_left() == 924 * MIB
    assert ph.dist(np.arange(3000)).size == 3000  # 34 MiB


@pytest.mark.parametrize(
    ("memberships", "files", "expected"),
    [
        ("0::/", {"cpu.max": "max 100000"}, 64),
        ("0::/", {"cpu.max": "50000 100000"}, 1),
        ("0::/pod/app", {"pod/app/cpu.max": "max 100000", "pod/cpu.max": "250000 100000"}, 3),
        ("3:cpu,cpuacct:/", {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100}, 64),
        ("3:cpu,cpuacct:/a", {"cpu/a/cpu.cfs_quota_us": 400, "cpu/a/cpu.cfs_period_us": 100}, 4),
    ],
)
def test_threads_keep_to_a_processor_quota(machine, memberships, files, expected):
    machine(memberships, files)
    assert thread_count() == expected


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"OMP_NUM_THREADS": "3"}, 3),
        ({"OMP_NUM_THREADS": "4,2"}, 4),
        ({"OMP_NUM_THREADS": "200"}, 64),
        ({"OMP_NUM_THREADS": "auto"}, 64),
        ({"SLURM_CPUS_ON_NODE": "8"}, 8),
        ({"SLURM_CPUS_ON_NODE": "8", "SLURM_CPUS_PER_TASK": "2"}, 2),
        ({"OMP_NUM_THREADS": "1", "PYHCLUST_THREADS": "6"}, 6),
    ],
)
def test_threads_keep_to_the_environment(monkeypatch, settings, expected):
    for name, value in settings.items():
        monkeypatch.setenv(name, value)
    assert thread_count() == expected


def test_blas_keeps_to_the_same_limit(monkeypatch):
    monkeypatch.setenv("SLURM_CPUS_PER_TASK", "1")
    with _processors.matrix_product_threads():
        counts = [each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"]
    assert max(counts, default=1) == 1


@pytest.mark.parametrize("backend", ["threading", "loky"])
def test_joblibs_workers_share_the_processors(backend):
    workers = max(2, joblib.cpu_count())
    counts = joblib.Parallel(workers, backend=backend)([joblib.delayed(thread_count)()] * 2)
    assert counts == [1, 1]
    assert thread_count() == 64


def test_a_worker_thread_does_not_take_the_whole_share_of_its_process(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "8")
    assert joblib.Parallel(2, backend="threading")([joblib.delayed(thread_count)()]) == [1]


def test_our_own_threads_start_no_more():
    assert set(map_rows(lambda *_: thread_count(), 1000, 10**8)) == {1}


@pytest.mark.parametrize("chosen", [{}, {"n_jobs": 32}])
def test_simprof_holds_fewer_threads_as_its_profiles_grow(monkeypatch, chosen):
    seen = set()

    def slow_profiles(columns, method, random, count):
        seen.add(threading.current_thread())
        time.sleep(0.02)
        return [np.zeros((count, columns.n * (columns.n - 1) // 2), np.float32)]

    monkeypatch.setattr(_profiles, "_shuffled_profiles", slow_profiles)
    with joblib.parallel_config(**chosen):
        ph.simprof(np.random.RandomState(0).rand(2000, 3), permutations=20, mean_permutations=20)
    assert len(seen) <= 2 * 3  # for each of the two rounds of shuffles


def test_batches_wait_for_their_results_to_be_used():
    started = []
    sizes = {"work_each": 10**9, "bytes_per_thread": 2**26}
    task = lambda random, count: started.append(count)  # noqa: E731
    for used, _ in enumerate(random_batches(task, 50, np.random.SeedSequence(0), "", **sizes)):
        time.sleep(0.001)
        assert len(started) <= used + 2 * 4
    assert len(started) == 50
