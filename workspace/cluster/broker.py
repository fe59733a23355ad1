"""All that passes through Redis: Celery's queue, the roll of workers, and each job's progress."""

import json
import logging
import ssl
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import urlsplit

import redis
from celery import Celery
from kombu.exceptions import KombuError
from redis.backoff import NoBackoff
from redis.retry import Retry

from analytics.errors import InputError
from workspace.jobs import Working

BEAT_S = 1.0
SILENCE_S = 10.0
"""A worker that has not been heard for this long counts as lost."""
_TIMEOUTS = {"socket_timeout": 5, "socket_connect_timeout": 3}
_TASK, _NEWS_KEPT_S, _LONGEST_STEP = "alarmwise.job", 60, 200


class BrokerError(InputError):
    """In words of our own, since a library's might quote the URL."""


@contextmanager
def _in_own_words() -> Iterator[None]:
    try:
        yield
    except redis.AuthenticationError:
        raise BrokerError("Redis refuses the password.") from None
    except redis.ResponseError:
        raise BrokerError("Redis refuses a command. It may be full or read-only.") from None
    except (redis.RedisError, KombuError, OSError):
        raise BrokerError("Redis cannot be reached.") from None


class Broker:
    def __init__(self, url: str, prefix: str) -> None:
        for library in ("celery", "kombu"):  # they log whole messages, and addresses
            logging.getLogger(library).setLevel(logging.CRITICAL + 1)
        self._prefix, self._roll = prefix, f"{prefix}workers"
        self._redis: Any = redis.Redis.from_url(url, retry=Retry(NoBackoff(), 1), **_TIMEOUTS)
        self._celery = Celery("alarmwise", set_as_current=False, fixups=[])
        self._celery.conf.update(
            broker_read_url=url,
            broker_write_url=url,
            broker_use_ssl=_tls_options(self._redis) if urlsplit(url).scheme == "rediss" else None,
            # Only the server repeats a job, since only it knows which may be repeated.
            broker_transport_options={"global_keyprefix": prefix, "ack_emulation": False}
            | _TIMEOUTS
            | {"max_retries": 0},
            broker_connection_max_retries=None,
            task_publish_retry=False,
            task_ignore_result=True,
            accept_content=["json"],
            worker_enable_remote_control=False,
            worker_prefetch_multiplier=1,
        )

    def close(self) -> None:
        self._celery.close()
        self._redis.close()

    @_in_own_words()
    def send(self, ticket_id: str) -> None:
        self._celery.send_task(_TASK, [ticket_id])

    def consume(self, take: Callable[[object], None]) -> None:
        """Until told to stop. Celery's usual pool forks, so this is the one that does not."""

        @self._celery.task(name=_TASK, shared=False)
        def job(ticket_id: object) -> None:
            take(ticket_id)

        for name in set(self._celery.tasks) - {_TASK}:
            del self._celery.tasks[name]
        self._celery.set_current()  # where Celery looks for the task
        worker = self._celery.WorkController(
            pool_cls="solo",
            concurrency=1,
            without_gossip=True,
            without_mingle=True,
            without_heartbeat=True,
        )
        worker.start()
        if worker.exitcode:
            raise BrokerError("Celery gave up on what Redis sent it. Start the worker again.")

    @_in_own_words()
    def sign_in(self, worker_id: str) -> None:
        """By Redis's clock, since the machines' own may differ."""
        self._redis.zadd(self._roll, {worker_id: self._now_s() + SILENCE_S})
        self._redis.expire(self._roll, _NEWS_KEPT_S)

    @_in_own_words()
    def sign_out(self, worker_id: str) -> None:
        self._redis.zrem(self._roll, worker_id)

    @_in_own_words()
    def count_workers(self) -> int:
        self._redis.zremrangebyscore(self._roll, "-inf", self._now_s())
        return int(self._redis.zcard(self._roll))

    def _now_s(self) -> float:
        seconds, microseconds = self._redis.time()
        return float(seconds + microseconds / 1e6)

    @_in_own_words()
    def tell(self, ticket_id: str, state: Working) -> None:
        """Only the latest is kept."""
        key, news = self._prefix + ticket_id, json.dumps([float(state.fraction), state.step])
        self._redis.pipeline().delete(key).rpush(key, news).expire(key, _NEWS_KEPT_S).execute()

    @_in_own_words()
    def listen(self, ticket_id: str, wait_s: float) -> Working | None:
        found = self._redis.blpop([self._prefix + ticket_id], wait_s)
        try:
            fraction, step = json.loads(found[1])
            return Working(max(0, min(1, float(fraction))), str(step)[:_LONGEST_STEP])
        except (TypeError, ValueError):
            return None


def _tls_options(client: Any) -> dict[str, Any]:
    """Left to itself, Celery would accept any certificate."""
    given = client.connection_pool.connection_kwargs
    checked = {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True}
    return checked | {name: value for name, value in given.items() if name.startswith("ssl_")}
