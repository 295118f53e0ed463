"""SciPy's RK45 with a LAPACK Cholesky factor and nnls at each stage. Reads a PeerTask and prints a PeerResult."""
import json
import os
import re
import resource
import sys
from pathlib import Path
from time import perf_counter, process_time

import numpy as np
from scipy.integrate import solve_ivp
from scipy.linalg import cholesky, solve_triangular
from scipy.optimize import nnls

REPEAT_FOR = 2
now = process_time if os.environ.get("CONELQ_CLOCK") == "cpu" else perf_counter

task = json.load(sys.stdin)
horizon = task["horizon"]
data, change = ({key: np.array(value, float) for key, value in task.pop(part).items()} for part in ("data", "change"))


def phi(sign, t, G):
    now = {**data, **{key: data[key] + t / horizon * step for key, step in change.items()}}
    factor = cholesky(G * now["DD"] + now["R"], lower=True, check_finite=False)
    slope = sign * (G * (now["B"] + now["DC"]) + now["S"])
    solved = solve_triangular(factor, np.column_stack([slope, now["H"].T]), lower=True, check_finite=False)
    centre, normals = solved[:, 0], solved[:, 1:]
    # In y = L'K + centre the QP is the least |y|² - |centre|² over normals'y ≤ room: Lawson and Hanson's LDP.
    room = now["d"] + centre @ normals
    system = -np.vstack([normals, room])
    target = np.zeros(len(system))
    target[-1] = 1
    residual = system @ nnls(system, target, maxiter=50 * len(room))[0] - target
    y = residual[:-1] / residual[-1]
    return float(G * (2 * now["A"] + now["CC"]) + now["q"] + y @ y - centre @ centre)


def branch(sign):
    slope = lambda tau, G: [phi(sign, horizon - tau, G[0])]
    return solve_ivp(slope, (0, horizon), [task["qT"]], "RK45", rtol=task["rtol"], atol=task["atol"]).y[0, -1]


def fastest(work):
    best, end = float("inf"), now() + REPEAT_FOR
    while (start := now()) < end:
        value = work()
        best = min(best, now() - start)
    return best, value


def peak_memory():
    status = Path("/proc/self/status")
    if status.exists():
        return 1024 * int(re.search(r"VmHWM:\s*(\d+)", status.read_text())[1])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


seconds, values = fastest(lambda: [phi(at["sign"], at["t"], at["G"]) for at in task["samples"]])
result = {"seconds": seconds * task["evaluations"] / len(values), "phi": values}
if result["seconds"] <= task["patience"]:
    result["seconds"], result["G"] = fastest(lambda: [branch(sign) for sign in task["signs"]])
print(json.dumps({**result, "memory": peak_memory()}))
