"""Times trigsimp, integrate and ilt on large input beside Maxima and SymPy."""

import argparse
import re
import subprocess
import sys
from pathlib import Path

import product

ROOT = Path(__file__).resolve().parents[2]
TURNS = {
    "x": "matrix([1,0,0],[0,cos(q),-sin(q)],[0,sin(q),cos(q)])",
    "y": "matrix([cos(q),0,sin(q)],[0,1,0],[-sin(q),0,cos(q)])",
    "z": "matrix([cos(q),-sin(q),0],[sin(q),cos(q),0],[0,0,1])",
}
IN_SYMPY = """
import sys, time
import sympy
e, s, t, x = sympy.sympify(sys.stdin.read()), *sympy.symbols("s t x")
start = time.perf_counter()
{}
print(1000 * (time.perf_counter() - start))
"""
CALLS = {
    "trigsimp": ("trigsimp(e)", "sympy.trigsimp(e)"),
    "integrate": ("integrate(e,x)", "sympy.integrate(e, x)"),
    "ilt": ("ilt(e,s,t)", "sympy.inverse_laplace_transform(e, s, t)"),
}


def mass_entry(axes: str) -> str:
    """The second diagonal entry of the mass matrix of an arm, with a point mass at the end of each link."""
    links = (
        f"R:R.subst(q=q{i},{TURNS[axis]}),p:p+R.matrix([l{i}],[0],[0]),v:diff(p,q2),M:M+m{i}*transpose(v).v"
        for i, axis in enumerate(axes, 1)
    )
    return f"(R:ident(3),p:matrix([0],[0],[0]),M:0,{','.join(links)},M)"


JOBS = [
    ("trigsimp", "mass matrix entry, 4 links in a plane", mass_entry("zzzz")),
    ("trigsimp", "mass matrix entry, 6 links in a plane", mass_entry("zzzzzz")),
    ("trigsimp", "mass matrix entry, 6 links in space", mass_entry("zyyxyx")),
    ("integrate", "cubes of 12 quadratics below the bar", "(x^9+1)/expand(product((x^2+k*x+k^2+1)^3,k,1,12))"),
    ("integrate", "cubes of 30 quadratics below the bar", "(x^9+1)/expand(product((x^2+k*x+k^2+1)^3,k,1,30))"),
    ("integrate", "squares of 4 factors with parameters", "1/expand(((x+a)*(x+b)*(x^2+c^2)*(x^2+d^2))^2)"),
    ("integrate", "`(x+1)^20*exp(x)*sin(x)^10`", "(x+1)^20*exp(x)*sin(x)^10"),
    ("ilt", "30 real poles and 15 double pairs", "1/expand(product(s+k,k,1,30)*product((s^2+2*s+k^2+1)^2,k,1,15))"),
    ("ilt", "squares of 4 factors with parameters", "1/expand(((s+a)*(s+b)*(s^2+c^2)*(s^2+d^2))^2)"),
]


def peer(command: list[str], text: str, limit: float) -> float | None:
    """The last number that it prints, or nothing if it is stopped."""
    try:
        done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=limit, check=False)
    except subprocess.TimeoutExpired:
        return None
    return float(re.findall(r"[\d.]+", done.stdout)[-1])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", default=str(ROOT / "target/release/hensel"))
    parser.add_argument("--limit", type=float, default=10, help="seconds after which a peer is stopped")
    options = parser.parse_args()
    for function, name, given in JOBS:
        call, theirs = CALLS[function]
        runs = [product.run(options.bin, [f"e:{given};", f"{call}$"], 60, ("--threads", "1")) for _ in range(3)]
        if "error" in runs[0][1]:
            raise product.Failure(runs[0][1]["error"])
        text, ours = runs[0][0]["result"], min(run[1]["time_ms"] for run in runs)
        timed = f"start:elapsed_real_time()$ {call}$ print(round(1000*(elapsed_real_time()-start)))$"
        times = [
            peer(["maxima", "--very-quiet"], f"assume(c>0,d>0)$ e:{text}$ {timed}", options.limit),
            peer([sys.executable, "-c", IN_SYMPY.format(theirs)], text.replace("%e", "E"), options.limit),
        ]
        cells = ["stopped" if time is None else f"{time:,.0f}" for time in times]
        gain = min(1000 * options.limit if time is None else time for time in times) / ours
        print(f"| `{function}` | {name} | {ours:.1f} | {' | '.join(cells)} | {gain:,.0f} |", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
