"""The log of a server or worker. It says who did what and where a fault arose, never with what."""

import logging
import os
import traceback

_MESSAGES_VARIABLE = "ALARMWISE_LOG_MESSAGES"
logger = logging.getLogger("alarmwise")


def start(with_messages: bool) -> None:
    """To standard error. Job processes inherit `with_messages`, unless the user has set it."""
    if with_messages:
        os.environ.setdefault(_MESSAGES_VARIABLE, "1")
    logging.basicConfig(
        format="%(asctime)s %(levelname)s %(message)s", datefmt="%Y-%m-%dT%H:%M:%S%z"
    )
    logger.setLevel(logging.INFO)
    logging.getLogger("waitress").addFilter(_without_messages)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)


def _without_messages(record: logging.LogRecord) -> bool:
    """An exception's message can quote an alarm's name or a value. Its type and place cannot."""
    if record.exc_info and record.exc_info[1] and os.environ.get(_MESSAGES_VARIABLE) != "1":
        record.exc_text, record.exc_info = _bare_traceback(record.exc_info[1]), None
    return True


def _bare_traceback(error: BaseException) -> str:
    chain = [error]
    while (cause := chain[-1].__cause__ or chain[-1].__context__) and cause not in chain:
        chain.append(cause)
    return "\nwhich led to:\n".join(
        "Traceback (most recent call last):\n"
        + "".join(traceback.format_tb(link.__traceback__))
        + type(link).__qualname__
        for link in reversed(chain)
    )


logger.addFilter(_without_messages)
