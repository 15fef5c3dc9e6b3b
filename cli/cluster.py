"""Run a batch on a Dask cluster. Drawings and outputs travel with their tasks, so the machines need share no disk."""

import pickle
import subprocess
import sys
import tempfile
from collections.abc import Generator, Sequence
from contextlib import chdir, suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from .. import __version__
from ..core.base.errors import InputError
from ..core.files.interruptions import LONGEST_WAIT_S
from ..core.files.outputs import write_together
from ..core.files.reading import read_bytes
from ..dxf_io.file.document import MAX_FILE_MB
from .job import Job, Task
from .outcome import Outcome, refusal

_PATIENCE_S = 15
_TASKS_AHEAD = 2  # sent for each thread of the cluster, so that none is idle
_LONGEST_REASON = 200
_OUT = Path("plombercad-out")
_Returned = tuple[Outcome, dict[str, bytes]]  # with the contents of each output, by name


def run_all(
    address: str, timeout_s: float, job: Job, tasks: Sequence[Task]
) -> Generator[tuple[Task, Outcome], None, None]:
    """Run the tasks on the cluster whose scheduler is at `address`, and yield each with its outcome as it finishes."""
    try:
        from distributed import Client, Future, wait
    except ImportError:
        raise InputError("dask-missing") from None
    try:
        client = Client(address, timeout=_PATIENCE_S, set_as_default=False)
    except (OSError, ValueError):
        raise InputError("no-scheduler", address=address) from None
    with client, client.as_current():
        try:
            client.wait_for_workers(1, timeout=_PATIENCE_S)
        except TimeoutError:
            raise InputError("no-scheduler", address=address) from None
        waiting = iter(tasks)
        running: dict[Future[_Returned], Task] = {}
        send = partial(client.submit, _on_worker, replace(job, protected=()), __version__, timeout_s, pure=False)
        while True:
            threads = max(sum(client.nthreads().values()), 1)
            room = max(_TASKS_AHEAD * threads - len(running), 0)
            sent = list(islice(waiting, room))
            for task in sent:
                try:
                    running[send(task.path.name, task.stem, _inputs(job, task))] = task
                except InputError as refused:
                    yield task, refusal(refused, job.lang, task.path)
            if not running and not sent:
                return
            if running:
                with suppress(TimeoutError):
                    wait(list(running), LONGEST_WAIT_S, return_when="FIRST_COMPLETED")
            for future in [future for future in running if future.done()]:
                task = running.pop(future)
                try:
                    outcome = _saved(job, task, *future.result())
                except InputError as refused:
                    outcome = refusal(refused, job.lang, task.path)
                except Exception as failure:  # a worker that was killed, or one that lacks PlomberCAD
                    outcome = refusal(
                        InputError("worker-died", reason=repr(failure)[:_LONGEST_REASON]), job.lang, task.path
                    )
                yield task, outcome


def _inputs(job: Job, task: Task) -> dict[str, bytes]:
    storeys = (job.project_file or {}).get("drawing", {}).get("storeys", ())
    names = [task.path.name, *(storey["file"] for storey in storeys if "file" in storey)]
    return {name: read_bytes(task.path.parent / name, MAX_FILE_MB) for name in names}


def _saved(job: Job, task: Task, outcome: Outcome, outputs: dict[str, bytes]) -> Outcome:
    read = tuple(task.path.parent / path for path in outcome.read)
    writers = {task.folder / Path(name).name: partial(Path.write_bytes, data=data) for name, data in outputs.items()}
    backups = write_together(writers, (*read, *job.protected), job.draft_mark)
    return outcome._replace(written=tuple(writers), read=read, backups=tuple(backups))


def _on_worker(job: Job, version: str, timeout_s: float, name: str, stem: str, inputs: dict[str, bytes]) -> _Returned:
    """Run one task in a process of its own, as Dask can neither stop a task nor survive one that crashes."""
    task = Task(Path(name), _OUT, stem)
    if version != __version__:
        return refusal(InputError("worker-version", theirs=__version__, ours=version), job.lang, task.path), {}
    with tempfile.TemporaryDirectory(prefix="plombercad-") as scratch:
        folder = Path(scratch, "a", "b", "c")  # room for a storey's file in a folder above
        for relative, data in inputs.items():
            target = (folder / relative).resolve()
            if target.is_relative_to(Path(scratch).resolve()):
                target.parent.mkdir(parents=True, exist_ok=True)
                target.write_bytes(data)
        failure = InputError("timed-out", seconds=timeout_s)
        with suppress(subprocess.TimeoutExpired):
            command = [sys.executable, "-m", __name__, str(folder)]
            done = subprocess.run(command, input=pickle.dumps((job, task)), capture_output=True, timeout=timeout_s)
            if done.returncode == 0:
                outcome = pickle.loads(done.stdout)
                return outcome, {path.name: (folder / path).read_bytes() for path in outcome.written}
            failure = InputError("worker-died", reason=done.returncode)
        return refusal(failure, job.lang, task.path), {}


if __name__ == "__main__":
    given_job, given_task = pickle.load(sys.stdin.buffer)
    with chdir(sys.argv[1]):
        pickle.dump(given_job.run(given_task), sys.stdout.buffer)
