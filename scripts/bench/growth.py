"""Calls every built-in on input of one size and ten times that, and lists those that grow faster than they must.

A built-in is tried with each of some patterns of arguments that it accepts, and some statements are tried in loops.
With `--huge`, the patterns hold huge numbers instead, and the list is of calls that crash or ignore the time limit.
"""

import argparse
import json
import math
import re
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SECONDS = 1
ADDRESS_SPACE = 3 << 30
# Linear work takes 10 times as long, and a little more for sorting and for the cache. Quadratic work takes 100.
MOST_GROWTH = 40
# Times below this are mostly noise.
LEAST_MS = 150

VALUES = """
vs:makelist(a[i],i,n)$ names:makelist(concat(v,i),i,n)$ ints:makelist(mod(7919*i,n),i,n)$ eqs:makelist(a[i]=i,i,n)$
binds:makelist(concat(v,i)=i,i,n)$ total:apply("+",vs)$ named:apply("+",names)$ prod:apply("*",vs)$
poly:sum((mod(i,7)+1)*x^i,i,0,n)$ calls:sum(f(a[i]+1)^2+g(a[i]+1),i,1,n)$ elements:setify(ints)$
text:simplode(ints," ")$ tall:genmatrix(lambda([i,j],i+j),n,2)$ wide:transpose(tall)$
"""
PATTERNS = """
vs | ints | eqs | total | prod | poly | calls | elements | text | tall | wide | names,x | y,vs | vs,vs | ints,ints
x,vs | vs,1 | vs,n | total,vs | total,a[1] | poly,x | poly,x,2 | poly,x-1,x | prod,a[1] | calls,a[1]
eqs,total | total,eqs
binds,named | named,binds | eqs,vs | vs,total | f,vs | f,vs,vs | atom,vs | vs,atom | elements,elements | 1,elements
elements,oddp | text,text | "1",text | text,"1" | "1","2",text | tall,tall | wide,wide | tall,1 | wide,1,2 | 1,x,poly
total,a[1],0,1 | poly,x,0,2 | false,"~{~a ~}",vs | total,*vs | named,*binds | *vs | *ints | *eqs | *names
"""
LOOPS = [
    "s:0$ for i thru n do s:s+x^i",
    "s:expand((x+1)^2)$ for i thru n do s:s+x^i",
    "s:0$ for i thru n do s:s-a[i]/(y+i)+b[i]",
    "s:1$ for i thru n do s:s*a[i]",
    "s:{}$ for i in ints do s:adjoin(i,s)",
    "s:{}$ for i in ints do s:union(s,{i})",
    "s:elements$ for i in ints do s:disjoin(i,s)",
    "s:[]$ for i thru n do s:endcons(i,s)",
    "s:matrix([1,2])$ for i thru n do s:addrow(s,[i,i])",
    "for i thru n do part(vs,i)",
    "for i thru n do part(total,i)",
    "for i thru n do (length(tall),tall[i,1])",
    "for i thru n do elementp(i,elements)",
    "for i thru n do assume(a[i]>0)",
    "for i thru n do assume(a[i]>y)",
    "for i thru n do assume(a[i]>0)$ for i thru n do forget(a[i]>0)",
    "for v in names do depends(v,t)",
    "solve(makelist(a[i]-a[i+1]=1,i,n-1),rest(vs,-1))",
    "solve(cons(2*a[1]+a[2]=3,makelist(a[i-1]+a[i]=2,i,2,n)),vs)",
]
HUGE = "x^9999999+x+1 | x^9999999+y^9999999+1 | (x+1)^9999999 | 1/(x^9999999+2) | 10^9 | 10^18"
HUGE_PATTERNS = """
H | H,x | H,x,1 | H,x,0,1 | H,x+2 | H,x+2,x | H,H | H,H,x | H,2 | 2,H | x,H | [1,2],H | H,"a" | "a",H | x,x,H | x,x,0,H
x,x,1,H | H,1,x | f,H,H | matrix([H,1],[1,2]) | matrix([2]),H | H,H,1,1,1
"""
# They end the session, write files, or change how later statements are read or timed.
SKIPPED = set(
    "quit kill reset save stringout writefile with_stdout write_data openw opena polyfact_save alias remvalue".split()
)
# Their results, or the operations that they are defined by, grow with the square of the input or faster.
BEYOND_LINEAR = set(
    """augcoefmatrix belln bern bernpoly bothcoef cartesian_product cartesian_product_list cauchy_matrix cf cfexpand
    coefmatrix defint diag_matrix divsum eliminate euler eulerpoly facsum factorial fib fullratsubst gramschmidt hankel
    integrate jacobian kron_delta kronecker_product lagrange lmax lmin lratsubst lucas makelist max min mod
    multinomial_coeff multthru num_distinct_partitions nusum opsubst orthogonal_complement outermap permutations
    polydecomp polytocompanion powerset ratcoef resultant set_partitions toeplitz unsum vandermonde_matrix""".split()
)


def alternatives(text: str) -> list[str]:
    return [pattern.strip() for pattern in re.split(r"[|\n]", text) if pattern.strip()]


def built_ins() -> list[str]:
    manual = (ROOT / "docs/functions.md").read_text().split("## Options")[0]
    return [name for name in dict.fromkeys(re.findall(r"^\| `(\w+)\(", manual, re.MULTILINE)) if name not in SKIPPED]


def call(name: str, pattern: str) -> str:
    """An argument with a star is a list of further arguments."""
    first, star, rest = pattern.partition("*") if re.search(r"(^|,)\*", pattern) else (pattern, "", "")
    return f"apply({name},append([{first.rstrip(',')}],{rest}))" if star else f"{name}({pattern})"


def run(binary: str, setup: str, statements: list[str]) -> list[dict | None]:
    """The last record of each statement; nothing from the one on at which the process died or hung."""
    script = setup + "".join(f'kill(labels)$"next";{statement}$\n' for statement in statements) + 'kill(labels)$"next";'
    flags = ["--json", "--timeout", str(SECONDS)]
    with tempfile.TemporaryDirectory() as folder:
        try:
            output = subprocess.run(
                [binary, *flags],
                input=script.encode(),
                capture_output=True,
                cwd=folder,
                timeout=20 + 2 * SECONDS * len(statements),
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE)),
                check=False,
            ).stdout
        except subprocess.TimeoutExpired as expired:
            output = expired.stdout or b""
    records = [json.loads(line) for line in output.splitlines() if line.endswith(b"}")]
    ends = [place for place, record in enumerate(records) if record.get("result") == '"next"'][1:]
    return [records[end - 2] for end in ends] + [None] * (len(statements) - len(ends))


def milliseconds(record: dict | None) -> float:
    """Infinite if it ran out of time or memory, and not a number if it was refused."""
    if record is None or re.search("time limit|memory limit", record.get("error", "")):
        return math.inf
    return record.get("time_ms", math.nan)


def growth(binary: str, size: int, statements: list[str]) -> list[str]:
    small = dict(zip(statements, map(milliseconds, run(binary, f"n:{size}${VALUES}", statements)), strict=True))
    taken = [statement for statement in statements if math.isfinite(small[statement])]
    large = dict(
        zip(taken, map(milliseconds, run(binary, f"n:{10 * size}${VALUES}", taken) if taken else []), strict=True)
    )
    found = [f"{statement}: stopped at size {size}" for statement in statements if small[statement] == math.inf]
    for statement in taken:
        if min(large[statement], 1000 * SECONDS) > max(LEAST_MS, MOST_GROWTH * small[statement]):
            found.append(f"{statement}: {small[statement]:.1f} ms, then {large[statement]:.0f} ms")
    return found


def crashes(binary: str, statements: list[str]) -> list[str]:
    records = run(binary, "", statements)
    found = [
        text for text, record in zip(statements, records, strict=True) if "bug in" in (record or {}).get("error", "")
    ]
    if None not in records:
        return found
    place = records.index(None)
    return [*found, f"{statements[place]}: the process died or hung", *crashes(binary, statements[place + 1 :])]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="built-ins, or `loops` (default: all)")
    parser.add_argument("--bin", default=str(ROOT / "target/release/hensel"))
    parser.add_argument("--size", type=int, default=1000)
    parser.add_argument("--huge", action="store_true")
    options = parser.parse_args()

    listed = 0
    for name in options.names or [*([] if options.huge else ["loops"]), *built_ins()]:
        if options.huge:
            patterns = [
                pattern.replace("H", value) for pattern in alternatives(HUGE_PATTERNS) for value in alternatives(HUGE)
            ]
            found = crashes(options.bin, [call(name, pattern) for pattern in patterns])
        elif name == "loops":
            found = [line for loop in LOOPS for line in growth(options.bin, options.size, [loop])]
        elif name not in BEYOND_LINEAR or options.names:
            found = growth(options.bin, options.size, [call(name, pattern) for pattern in alternatives(PATTERNS)])
        else:
            continue
        listed += len(found)
        print("".join(f"{line}\n" for line in found), end="", flush=True)
    print(f"{listed} listed")
    return listed > 0


if __name__ == "__main__":
    sys.exit(main())
