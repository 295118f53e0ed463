"""Times warm_peer.py, from the folder given as the argument, or OpenBLAS's kernels. The task is JSON on the input."""
import json
import os
import sys
import time

import numpy as np
from scipy.linalg import blas, lapack

clock = time.process_time if os.environ.get("CONELQ_CLOCK") == "cpu" else time.perf_counter


def timed(task):
    start = clock()
    result = task()
    return clock() - start, result


def fastest(task, seconds):
    end, best = clock() + seconds, timed(task)[0]
    while clock() < end:
        best = min(best, timed(task)[0])
    return best


def race(task):
    """The peer gets the loosest tolerance at which its G(0) is within `accuracy` of conelq's."""
    sys.path.insert(0, sys.argv[1])
    from warm_peer import riccati

    first, last = (np.array(drift) - task["rate"] for drift in task["drifts"])
    covariance, horizon = np.array(task["covariance"]), task["horizon"]
    excess = (lambda t: first) if (first == last).all() else lambda t: first + (last - first) * (t / horizon)
    run = lambda rtol: lambda: riccati(excess, covariance, task["rate"], task["penalty"], horizon, rtol)
    rtol = task.get("rtol")
    if rtol is None:
        accurate = lambda rtol: abs(run(rtol)() / task["G"] - 1) <= task["accuracy"]
        return {"rtol": next(filter(accurate, (10 ** (-k / 2) for k in range(10, 27))))}
    return {"cold": timed(run(rtol))[0], "warm": fastest(run(rtol), task["seconds"])}


def kernels(task):
    n = task["order"]
    M = np.asfortranarray(np.random.default_rng(1).normal(size=(n, n)))
    P = np.asfortranarray(M @ M.T + n * np.eye(n))
    L, x = lapack.dpotrf(P, lower=1)[0], np.ones(n)
    jobs = {
        "gram": lambda: blas.dsyrk(1.0, M),
        "factor": lambda: lapack.dpotrf(P, lower=1, clean=0),
        "solve": lambda: blas.dtrsv(L, blas.dtrsv(L, x, lower=1), lower=1, trans=1),
        "product": lambda: blas.dgemv(1.0, P, x),
    }
    return {name: fastest(job, task["seconds"]) for name, job in jobs.items()}


given = json.load(sys.stdin)
print(json.dumps((kernels if "order" in given else race)(given)))
