"""A steady load of random pairs on a local server, and the Lambda zip's size and cold start."""

import asyncio
import json
import os
import re
import statistics
import subprocess
import tempfile
import time
import zipfile
from pathlib import Path
from urllib.parse import urlencode

import psutil
import uvloop

from benchmarks._gateway import CALLER, event
from benchmarks._graphs import database, random_pairs
from benchmarks._measure import BIN, ROOT, duration, table
from sixdeg import Database

RATE, SECONDS, WARM_UP, CONNECTIONS = 2000, 30, 3, 32


async def load(port: int, requests: list[bytes], server: psutil.Process) -> list[str]:
    """Latency counts from when a request was due, so a stall cannot hide by slowing the load."""
    latencies: list[float] = []
    memory, errors, start = [], 0, time.perf_counter() + 0.5

    async def connection(first: int) -> None:
        nonlocal errors
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        for number in range(first, len(requests), CONNECTIONS):
            due = start + number / RATE
            await asyncio.sleep(due - time.perf_counter())
            writer.write(requests[number])
            head = await reader.readuntil(b"\r\n\r\n")
            await reader.readexactly(int(re.findall(rb"content-length: (\d+)", head)[0]))
            errors += not head.startswith(b"HTTP/1.1 200")
            if number >= WARM_UP * RATE:
                latencies.append(time.perf_counter() - due)
                if number in (WARM_UP * RATE, len(requests) - 1):
                    memory.append(
                        sum(p.memory_full_info().pss for p in [server, *server.children()]) / 1e6
                    )
        writer.close()

    await asyncio.wait_for(asyncio.gather(*map(connection, range(CONNECTIONS))), 3 * SECONDS)
    rate = len(requests) / (time.perf_counter() - start)
    cuts = statistics.quantiles(latencies, n=1000)
    percentiles = [duration(cuts[n - 1]) for n in (500, 900, 990, 999)]
    return [f"{rate:,.0f}", str(errors), *percentiles, f"{memory[0]:.0f} to {memory[-1]:.0f} MB"]


def serving(data: Path, pairs: list[dict[str, str]]) -> None:
    requests = [
        f"GET /api/path?{urlencode(p)} HTTP/1.1\r\nhost: localhost\r\n\r\n".encode() for p in pairs
    ]
    command = [str(BIN / "sixdeg"), "serve", "--data", str(data), "--port", "0", "--workers", "2"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            assert server.stderr
            port = int(re.findall(r":(\d+)/", server.stderr.readline())[0])
            row = uvloop.run(load(port, requests, psutil.Process(server.pid)))
        finally:
            server.terminate()
    table(["Requests a second", "Errors", "Median", "90%", "99%", "99.9%", "Memory"], row)


def on_lambda(data: Path, pairs: list[dict[str, str]]) -> None:
    python = Path(subprocess.check_output([ROOT / "tools/find-python", "3.13"], text=True).strip())
    with tempfile.TemporaryDirectory() as folder:
        file, task = Path(folder, "oracle.zip"), Path(folder, "task")
        command = [str(BIN / "sixdeg"), "lambda", "--runtime", "python3.13", "--data", str(data)]
        path = f"{python.parent}:{os.environ['PATH']}"
        subprocess.run([*command, "-o", file], check=True, env=os.environ | {"PATH": path})
        with zipfile.ZipFile(file) as bundle:
            bundle.extractall(task)
            sizes = file.stat().st_size, sum(member.file_size for member in bundle.infolist())
        events = json.dumps([event(2, "/api/path", pair) for pair in pairs]).encode()
        command = [str(python), "-S", "-B", "-c", CALLER]
        runs = [
            json.loads(subprocess.check_output(command, input=events, cwd=task)) for _ in range(5)
        ]
    assert {reply["statusCode"] for run in runs for _, reply in run} == {200}
    cold = statistics.median(run[0][0] for run in runs)
    warm = statistics.median(took for run in runs for took, _ in run[1:])
    row = [*(f"{size / 1e6:.0f} MB" for size in sizes), duration(cold), duration(warm)]
    table(["Zipped", "Unzipped", "Cold start", "Warm call"], row)


def main() -> None:
    data = database("course")
    names = random_pairs(list(Database(data).names()), RATE * (WARM_UP + SECONDS))
    pairs = [{"source": source, "target": target} for source, target in names]
    serving(data, pairs)
    on_lambda(data, pairs[:50])


if __name__ == "__main__":
    main()
