"""Public URLs, and who counts as local."""

import sys
from types import SimpleNamespace

import pytest

from twosides.algorithms import InputError
from twosides.explorer._serving import connection, visitors
from twosides.explorer._serving.addresses import Addresses, PublicUrl


@pytest.mark.parametrize(
    ("typed", "sent"),
    [
        ("HTTPS://Example.org:443", "https://example.org/"),
        ("http://example.org:443/a/B", "http://example.org:443/a/B/"),
        ("https://bücher.example/für uns/", "https://xn--bcher-kva.example/f%C3%BCr%20uns/"),
        ("https://bücher.example:8443/@me", "https://xn--bcher-kva.example:8443/@me/"),
        ("http://[::1]:8000/", "http://[::1]:8000/"),
    ],
)
def test_a_public_url_is_read_as_a_browser_sends_it(typed, sent):
    assert str(PublicUrl.parse(typed)) == sent


@pytest.mark.parametrize(
    "typed",
    [
        "",
        "a.example",
        "ftp://a",
        "http://",
        "http://*",
        "http://u@a",
        "http://a:99999",
        "http://[",
        "http://a/?b",
        "http://a/static",
    ],
)
def test_a_bad_public_url_is_refused(typed):
    with pytest.raises(InputError):
        PublicUrl.parse(typed)


def test_the_longest_whole_prefix_is_stripped():
    addresses = Addresses(1, [], [PublicUrl.parse(f"http://a/{path}") for path in ("", "s", "s/t")])
    paths = ["/", "/s", "/s/ws", "/s/t/ws", "/static/js"]
    assert [addresses.prefix_of(path) for path in paths] == ["", "/s", "/s", "/s/t", ""]


def test_words_in_a_refusal_cannot_end_its_script():
    assert connection.refusal("</script>").count("</script>") == 1


@pytest.mark.parametrize(
    ("sign", "local"),
    [
        ({}, True),
        ({"Host": "[::1]:8000", "Origin": "http://localhost:8000"}, True),
        ({"flags": "--allow-websocket-origin=localhost:8000"}, True),
        ({"flags": "--allow-websocket-origin class.example --port 1"}, False),
        ({"flags": "--allow-web=*"}, False),
        ({"environment": "class.example"}, False),
        ({"peer": "192.0.2.1"}, False),
        ({"Host": "class.example"}, False),
        ({"Origin": "https://class.example"}, False),
        ({"X-Forwarded-For": "127.0.0.1"}, False),
        ({"X-Real-Ip": "192.0.2.1"}, False),
        ({"Forwarded": "for=192.0.2.1"}, False),
        ({"Via": "1.1 proxy"}, False),
    ],
    ids=str,
)
def test_any_sign_of_a_proxy_makes_a_visitor_remote(monkeypatch, sign, local):
    headers = {"Host": "localhost:5006", **sign}
    request = SimpleNamespace(headers=headers, remote_ip=headers.pop("peer", "127.0.0.1"))
    document = SimpleNamespace(session_context=SimpleNamespace(request=request))
    state = SimpleNamespace(curdoc=document, session_args={})
    monkeypatch.setattr(visitors, "pn", SimpleNamespace(state=state))
    command = f"python panel serve app.py {headers.pop('flags', '')}"
    monkeypatch.setattr(sys, "orig_argv", command.split())
    if "environment" in headers:
        monkeypatch.setenv("BOKEH_ALLOW_WS_ORIGIN", headers.pop("environment"))
    assert visitors.is_local(visitors.panel_origins()) == local
