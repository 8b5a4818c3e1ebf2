"""Subjects: implementations under audit. Each runs in a process of its own, so that a crash or
a hang costs one case, and the next case starts a new process."""

import multiprocessing
import os
import selectors
import shlex
import signal
import subprocess
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Self, SupportsFloat

from checks.audit import protocol
from checks.audit.cases import Case
from checks.audit.protocol import Answer, NoValue, brief
from checks.audit.results import Outcome

DEFAULT_TIMEOUT = 5.0
# Loading an interpreter and its libraries is not charged to the first case.
START_TIMEOUT = 20.0
_EXIT_GRACE = 0.5


class Subject(ABC):
    """Something that answers cases. Use it in a `with` block, which ends its process."""

    name: str

    @abstractmethod
    def answer(self, case: Case) -> Answer: ...

    @abstractmethod
    def close(self) -> None: ...

    def call(self, case: Case) -> str:
        """The case as this subject's users would write it."""
        return str(case)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class Program(Subject):
    """A program that speaks the line protocol. The command is split as a shell would split it."""

    def __init__(
        self,
        command: str | Sequence[str],
        *,
        timeout: float = DEFAULT_TIMEOUT,
        hexadecimal: bool = False,
    ) -> None:
        try:
            self._command = shlex.split(command) if isinstance(command, str) else list(command)
        except ValueError as error:
            raise ValueError(f"cannot read the command {command}: {error}") from None
        if not self._command:
            raise ValueError("the command is empty")
        self.name = shlex.join(self._command)
        self._timeout = timeout
        self._hexadecimal = hexadecimal
        self._process: subprocess.Popen[bytes] | None = None
        self._requests = 0
        self._unread = self._last_words = b""

    def __enter__(self) -> Self:
        try:
            version = self._start()
        except OSError as error:
            self._kill()
            raise ValueError(
                f"cannot run {self._command[0]}: {error.strerror}. The command is not given to "
                "a shell; for variables, pipes or redirection, write sh -c '...'"
            ) from None
        except BaseException:
            self._kill()
            raise
        if isinstance(version, NoValue):
            raise ValueError(
                f"{self.name} did not answer the line '0 {protocol.GREETING}': {version.message}. "
                "It must reply with '0' and its name, and flush its output after each reply"
            )
        if version not in ("", "unsupported", protocol.GREETING):
            self.name = brief(version)
        return self

    def answer(self, case: Case) -> Answer:
        if self._process is None and isinstance(version := self._start(), NoValue):
            return version
        self._requests += 1
        request = protocol.request_text(case, hexadecimal=self._hexadecimal)
        reply = self._exchange(self._requests, request, self._timeout)
        return reply if isinstance(reply, NoValue) else protocol.parse_answer(reply)

    def close(self) -> None:
        try:
            if self._process is not None and self._process.stdin is not None:
                self._process.stdin.close()
                with suppress(subprocess.TimeoutExpired):
                    self._process.wait(_EXIT_GRACE)
        finally:
            self._kill()

    def _start(self) -> str | NoValue:
        pipe = subprocess.PIPE
        # A session of its own lets a wrapper script be ended along with its children.
        self._process = subprocess.Popen(
            self._command, stdin=pipe, stdout=pipe, stderr=pipe, bufsize=0, start_new_session=True
        )
        self._unread = b""
        return self._exchange(0, protocol.GREETING, max(START_TIMEOUT, self._timeout))

    def _exchange(self, request_id: int, request: str, timeout: float) -> str | NoValue:
        process = self._process
        assert process and process.stdin and process.stdout and process.stderr
        deadline = time.monotonic() + timeout
        self._last_words = b""
        with selectors.DefaultSelector() as selector:
            selector.register(process.stdin, selectors.EVENT_WRITE)
            selector.register(process.stdout, selectors.EVENT_READ)
            selector.register(process.stderr, selectors.EVENT_READ)
            while (left := deadline - time.monotonic()) > 0:
                ready = selector.select(min(left, _EXIT_GRACE))
                if not ready and process.poll() is not None:  # a child of its own holds the pipes
                    return self._crash(process)
                for key, _ in ready:
                    if key.fileobj is process.stdin:
                        # Shorter than PIPE_BUF, so it goes whole and does not block.
                        with suppress(BrokenPipeError):
                            os.write(key.fd, f"{request_id} {request}\n".encode())
                        selector.unregister(key.fileobj)
                    elif not (data := os.read(key.fd, 65536)):
                        selector.unregister(key.fileobj)
                    elif key.fileobj is process.stderr:
                        self._last_words = (self._last_words + data)[-protocol.MAX_LINE :]
                    elif (reply := self._find_reply(request_id, data)) is not None:
                        return reply
                if not selector.get_map():
                    return self._crash(process)
        self._kill()
        return _timed_out(timeout)

    def _find_reply(self, request_id: int, data: bytes) -> str | None:
        *lines, rest = (self._unread + data).split(b"\n")
        self._unread = rest[: protocol.MAX_LINE + 1]
        for line in lines:
            if len(line) > protocol.MAX_LINE:  # cut short, a number must not pass for another
                line = line[: protocol.MAX_LINE] + b"..."
            if (reply := protocol.reply_to(request_id, line)) is not None:
                return reply
        return None

    def _crash(self, process: subprocess.Popen[bytes]) -> NoValue:
        with suppress(subprocess.TimeoutExpired):
            process.wait(_EXIT_GRACE)
        cause = (
            "it closed its output" if process.returncode is None else _ending(process.returncode)
        )
        self._kill()
        last_lines = self._last_words.decode(errors="replace").strip().splitlines()[-3:]
        return NoValue(Outcome.CRASH, ": ".join(filter(None, [cause, brief(" ".join(last_lines))])))

    def _kill(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            with process, suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)


class Function(Subject):
    """A Python callable, called as `function("t", "cdf", x, df=10.0)`.

    It raises `NotImplementedError` for what it lacks. It runs in a forked copy of this process,
    so it need not pickle, and its side effects are not seen here.
    """

    def __init__(
        self, function: Callable[..., SupportsFloat], *, timeout: float = DEFAULT_TIMEOUT
    ) -> None:
        self.name = getattr(function, "__name__", type(function).__name__)
        self._function = function
        self._timeout = timeout
        self._child: tuple[BaseProcess, Connection] | None = None

    def answer(self, case: Case) -> Answer:
        process, pipe = self._child or self._start()
        try:
            pipe.send(case)
            if pipe.poll(self._timeout):
                answer: Answer = pipe.recv()
                return answer
            answer = _timed_out(self._timeout)
        except (EOFError, ConnectionError):
            process.join(_EXIT_GRACE)
            answer = NoValue(Outcome.CRASH, _ending(process.exitcode or 0))
        self.close()
        return answer

    def close(self) -> None:
        if self._child is not None:
            (process, pipe), self._child = self._child, None
            pipe.close()
            process.kill()
            process.join()

    def _start(self) -> tuple[BaseProcess, Connection]:
        ours, theirs = multiprocessing.Pipe()
        process = multiprocessing.get_context("fork").Process(
            target=self._serve, args=(theirs, ours)
        )
        process.start()
        theirs.close()
        self._child = process, ours
        return self._child

    def _serve(self, pipe: Connection, parents_end: Connection) -> None:
        parents_end.close()
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
        with suppress(EOFError, ConnectionError):
            while True:
                pipe.send(self._evaluate(pipe.recv()))

    def _evaluate(self, case: Case) -> Answer:
        parameters = dict(case.parameters)
        try:
            return float(self._function(case.distribution, case.function, case.x, **parameters))
        except NotImplementedError:
            return NoValue(Outcome.UNSUPPORTED)
        except Exception as error:
            return NoValue(Outcome.EXCEPTION, brief(f"{type(error).__name__}: {error}"))


def _timed_out(timeout: float) -> NoValue:
    return NoValue(Outcome.TIMEOUT, f"no answer in {timeout:g} s")


def _ending(status: int) -> str:
    return f"exit status {status}" if status >= 0 else signal.strsignal(-status) or "killed"
