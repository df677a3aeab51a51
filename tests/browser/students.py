"""Clients that speak Bokeh's protocol to the real server, as a browser does, but draw nothing.

`bokeh.client` cannot stand in for them: it does not read the model definitions that Panel's
custom components send.
"""

import asyncio
import json
import re
import time
from dataclasses import dataclass, field

from bokeh.protocol import Protocol
from bokeh.protocol.messages.patch_doc import patch_doc
from bokeh.protocol.receiver import Receiver
from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import websocket_connect

from driver import PATIENCE


def _objects(value):
    """Every dictionary inside a JSON value."""
    if isinstance(value, dict):
        yield value
    if isinstance(value, dict | list):
        for inner in value.values() if isinstance(value, dict) else value:
            yield from _objects(inner)


class Student:
    """One tab. `answers` has each headline that it was sent, and `errors` each fault."""

    def __init__(self):
        self.answers, self.errors = [], []
        self._news = asyncio.Event()

    async def open(self, url):
        page = await AsyncHTTPClient().fetch(
            url, connect_timeout=PATIENCE, request_timeout=PATIENCE
        )
        token = re.search(r'"token":"([^"]+)"', page.body.decode())[1]
        address = re.sub(r"^http(.*/).*$", r"ws\1ws", url)
        self._socket = await websocket_connect(address, subprotocols=["bokeh", token])
        self._receiver = Receiver(Protocol())
        assert (await self._receive()).msgtype == "ACK"
        await self._send(Protocol().create("PULL-DOC-REQ"))
        document = (await self._receive()).content
        named = ((m.get("attributes", {}).get("class_name"), m) for m in _objects(document))
        self._map = next(model["id"] for name, model in named if name == "Map")
        self._note(o.get("payload") for o in _objects(document))
        self._listener = asyncio.create_task(self._listen())
        await self._event("document_ready")
        await self._until(lambda: self.answers)
        return self

    async def click(self, seed):
        """Click the map, and give the seconds until the answer for this seed arrives."""
        start = time.perf_counter()
        action = json.dumps(["click", ["", seed]])
        await self._event("data_event", model={"id": self._map}, data=action)
        await self._until(lambda: self.answers[-1]["seed"] == seed)
        return time.perf_counter() - start

    def close(self):
        self._listener.cancel()
        self._socket.close()

    async def _until(self, condition):
        async with asyncio.timeout(PATIENCE):
            while not condition():
                self._news.clear()
                await self._news.wait()

    async def _event(self, name, **values):
        event = {
            "type": "event",
            "name": name,
            "values": {"type": "map", "entries": [*values.items()]},
        }
        content = {
            "events": [{"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": event}]
        }
        await self._send(patch_doc(patch_doc.create_header(), {}, content))

    async def _send(self, message):
        for part in (message.header_json, message.metadata_json, message.content_json):
            await self._socket.write_message(part)

    async def _receive(self):
        while (fragment := await self._socket.read_message()) is not None:
            if message := await self._receiver.consume(fragment):
                return message
        raise ConnectionError("The server closed the connection.")

    async def _listen(self):
        try:
            while True:
                message = await self._receive()
                if message.msgtype == "ERROR":
                    self.errors.append(message.content)
                events = message.content.get("events", [])
                self._note(e["new"] for e in events if e.get("attr") == "payload")
        except Exception as error:
            self.errors.append(repr(error))

    def _note(self, payloads):
        for payload in (json.loads(text) or {} for text in payloads if isinstance(text, str)):
            if "facts" in payload and "seed" in payload:
                self.answers.append(payload)
                self._news.set()
            if "work" in payload:
                self.errors += payload["notices"]


@dataclass
class Lecture:
    opening: float  # seconds until every tab, all opened at once, had its first answer
    waits: list = field(default_factory=list)  # seconds, for each click
    errors: list = field(default_factory=list)
    misdelivered: list = field(default_factory=list)
    answers: dict = field(default_factory=dict)  # the headline for each seed


async def lecture(url, seeds, pause, begun=None):
    """One student for each list of seeds, who clicks the next one every `pause` seconds."""
    called = time.perf_counter()
    students = await asyncio.gather(*(Student().open(url) for _ in seeds))
    start = time.perf_counter()
    result = Lecture(start - called)
    if begun:
        begun()

    async def attend(number, student):
        for turn, seed in enumerate(seeds[number]):
            due = start + pause * (turn + number / len(seeds))
            await asyncio.sleep(due - time.perf_counter())
            result.waits.append(await student.click(seed))

    await asyncio.gather(*(attend(*pair) for pair in enumerate(students)))
    for student, own in zip(students, seeds, strict=True):
        student.close()
        result.errors += student.errors
        allowed = {student.answers[0]["seed"], *own}
        result.misdelivered += [a["seed"] for a in student.answers if a["seed"] not in allowed]
        result.answers |= {a["seed"]: a for a in student.answers}
    return result
