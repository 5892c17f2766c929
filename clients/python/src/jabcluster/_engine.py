"""The jab process behind every call. It starts with the first, and ends with this interpreter."""

import atexit
import json
import os
import queue
import shutil
import subprocess
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ._errors import JabError, JabInputError
from ._progress import ProgressLine

Message = dict[str, Any]

PROTOCOL = 1

# Time for the engine to cancel a job on a cluster before it is killed.
SECONDS_TO_STOP = 10


def executable() -> str:
    """The program that JAB_EXECUTABLE names, or else the one in this package, or else the one on the path."""
    named = os.environ.get("JAB_EXECUTABLE")
    found = shutil.which(named) if named else shutil.which("jab", path=Path(__file__).parent / "bin") or shutil.which("jab")
    if found is None:
        cause = f"JAB_EXECUTABLE names '{named}', which is no program." if named else "There is no jab program."
        raise JabError(f"{cause} Install the wheel for this platform, or set JAB_EXECUTABLE to the path of jab.")
    return found


def plain(value: Any) -> Any:
    """What JSON can hold of NumPy's numbers and arrays, of pandas' columns, and of paths and ranges."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, range):
        return list(value)
    raise TypeError(f"A {type(value).__name__} cannot be passed to jab.")


class Engine:
    def __init__(self, setting: tuple[object, ...]) -> None:
        self.setting = setting
        self._lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()

        # In a session of its own Ctrl+C does not reach it, so that it can be stopped in good order.
        self._process = subprocess.Popen(
            [executable(), "bridge"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0, start_new_session=True
        )
        threading.Thread(target=self._read_all, daemon=True).start()

    def is_running(self) -> bool:
        return self._process.poll() is None

    def exchange(self, line: str, progress: ProgressLine, answer_call: Callable[[Message], str] | None) -> Message:
        self._send(line)
        while True:
            message = self._receive()
            if "progress" in message:
                progress.show(message["progress"])
            elif "call" in message and answer_call is not None:
                self._send(answer_call(message["call"]))
            else:
                return message

    def let_go(self) -> None:
        """The end of its input makes it cancel its job and end."""
        if self._process.stdin is not None:
            self._process.stdin.close()

    def stop(self) -> None:
        self.let_go()
        try:
            self._process.wait(SECONDS_TO_STOP)
        except (subprocess.TimeoutExpired, KeyboardInterrupt):
            self._process.kill()
            self._process.wait()

    def _send(self, line: str) -> None:
        assert self._process.stdin is not None
        unsent = memoryview(line.encode() + b"\n")
        try:
            while unsent:
                unsent = unsent[self._process.stdin.write(unsent):]
        except BrokenPipeError:
            # The next read says how it ended.
            pass

    def _receive(self) -> Message:
        while True:
            try:
                # Windows does not let Ctrl+C end a wait that has no limit.
                line = self._lines.get(timeout=0.2)
            except queue.Empty:
                continue
            if not line:
                raise JabError(f"jab ended with status {self._process.wait()} before it answered.")
            message: Message = json.loads(line)
            return message

    def _read_all(self) -> None:
        assert self._process.stdout is not None
        with self._process.stdout as raw, open(raw.fileno(), "rb", closefd=False) as output:
            for line in output:
                self._lines.put(line)
        self._lines.put(b"")


# A call takes an idle engine or starts one, so threads do not wait for each other, and a campaign's function may call us too.
_idle: list[Engine] = []


def _take_engine() -> Engine:
    # An engine keeps the folder and the variables that it started with.
    setting = (os.getcwd(), *(os.environ.get(name) for name in ("JAB_EXECUTABLE", "JAB_API_KEY", "PATH")))
    while True:
        try:
            engine = _idle.pop()
        except IndexError:
            return Engine(setting)
        if engine.setting == setting and engine.is_running():
            return engine
        engine.stop()


def call(job: Message, progress: bool | None, answer_call: Callable[[Message], str] | None = None) -> Message:
    given = {name: value for name, value in job.items() if value is not None}
    try:
        line = json.dumps({"version": PROTOCOL, "language": "python", **given}, default=plain, allow_nan=False)
    except ValueError as problem:
        raise JabInputError("An argument is NaN or infinite. Use None to leave it out.", "out-of-range") from problem

    engine = _take_engine()
    shown = ProgressLine(progress)
    try:
        reply = engine.exchange(line, shown, answer_call)
    except BaseException:
        engine.stop()
        raise
    finally:
        shown.erase()

    _idle.append(engine)
    if "error" in reply:
        error = reply["error"]
        raise JabInputError(error["message"], error["code"], error["option"]) if error["isInput"] else JabError(error["message"])
    answer: Message = reply["answer"]
    return answer


@atexit.register
def _stop_idle() -> None:
    while _idle:
        _idle.pop().stop()


def _disown_idle() -> None:
    """A forked child must not speak to its parent's engines."""
    while _idle:
        _idle.pop().let_go()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown_idle)
