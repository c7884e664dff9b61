"""The HTTP interface of `--serve`, and its guards."""

import re
import socket

import pytest
from servers import PROGRAM, served
from support import refusal, run

from xexplain import Document

httpx = pytest.importorskip("httpx")


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    path = tmp_path_factory.mktemp("served") / "a.lp"
    path.write_text(PROGRAM)
    return path


@pytest.fixture(scope="module")
def client(program):
    with served(program) as (link, _):
        base, token = re.fullmatch(r"(http://127\.0\.0\.1:\d+)/\?token=([\w-]{32})", link).groups()
        with httpx.Client(base_url=base, headers={"Authorization": f"Bearer {token}"}, trust_env=False) as client:
            client.timeout = 70
            yield client


def finished(client, route, **body):
    started = client.post(route, json=body)
    assert started.status_code == 202, started.text
    return client.get(f"/jobs/{started.json()['id']}", params={"wait": 60}).json()


def asked(client, kind, value="", **more):
    job = finished(client, "/questions", kind=kind, value=value, **more)
    assert job["status"] == "done", job
    return client.get(f"/findings/{job['findings'][0]}").json()


def test_a_question_says_what_its_flag_says_and_the_document_verifies(client, program):
    printed = run(
        program.name, "--why=disc", "--why-not=rich", "--cost", "--rule=a.lp:7", "--how=not disc", cwd=program.parent
    )
    texts = [
        asked(client, *each)["text"] for each in [("why", "disc"), ("why_not", "rich"), ("cost",), ("how", "not disc")]
    ]
    for text in [*texts, asked(client, "rule", number=7)["text"]]:
        assert text and text in printed.stdout
    saved = program.with_name("saved.json")
    saved.write_text(client.get("/document").text)
    assert Document.load(saved).answers[0].why[0].standing == "forced"
    assert run(program.name, "--verify=saved.json", cwd=program.parent).returncode == 0


def test_choices_are_rated(client):
    asked(client, "explain", "bell")
    assert asked(client, "standings")["standings"] == {"motor": "forced", "disc": "forced", "bell": "cheaper"}


def test_a_change_has_its_difference_and_outdates_requests(client, program):
    old = client.get("/state").json()["version"]
    assert finished(client, "/changes", kind="what_if", value="budget(11), not budget(9)")["status"] == "done"
    answer = client.get("/answers/1").json()
    assert set(answer["atoms"]) - set(answer["before"]["atoms"]) == {"rich"}
    assert client.post("/changes", json={"kind": "undo", "version": old}).status_code == 409
    assert finished(client, "/changes", kind="undo")["status"] == "done"
    assert finished(client, "/changes", kind="undo")["error"] == "there is nothing to undo"
    assert client.get("/state").json()["version"] == old and program.read_text() == PROGRAM


def test_every_route_needs_the_token_and_refuses_other_sites(client):
    paths = client.get("/openapi.json").json()["paths"]
    routes = [(method, re.sub("{.*?}", "1", path)) for path, methods in paths.items() for method in methods]
    assert len(routes) >= 12
    wrong = [{"Authorization": ""}, {"Authorization": "Bearer x"}, {"Host": "example.org"}, {"Host": "localhost:1"}]
    for headers in [*wrong, {"Origin": "http://example.org"}, {"Origin": "null"}, {"Origin": "http://127.0.0.1:1"}]:
        for method, path in [*routes, ("get", "/openapi.json"), ("get", "/none")]:
            assert client.request(method, path, headers=headers).status_code == 403, (headers, path)


@pytest.mark.parametrize(
    "body",
    [
        {"kind": "assume", "value": "a. #script (python) print(1) #end"},
        {"kind": "what_if", "value": 'a. #include "b.lp"'},
        {"kind": "what_if", "value": "a :- b"},
        {"kind": "assume", "value": "p(@f(1))"},
        {"kind": "assume", "value": "a\nb"},
        {"kind": "assume", "value": "p("},
        {"kind": "assume"},
        {"kind": "reload", "path": "b.lp"},
        {"kind": "save", "value": "b"},
        ["undo"],
    ],
)
def test_code_and_paths_are_refused(client, body):
    reply = client.post("/changes", json=body)
    assert reply.status_code == 422 and isinstance(reply.json()["detail"], str)


def test_a_string_stays_a_string(client):
    atom = 'note("\\"}. #include \\"b.lp\\". % @f")'
    assert finished(client, "/changes", kind="assume", value=f"not {atom}")["status"] == "done"
    assert client.get("/state").json()["sources"] == ["a.lp", "<assume-1>"]
    finished(client, "/changes", kind="undo")


def test_sizes_and_numbers_are_checked(client):
    large = client.post("/questions", json={"kind": "why", "value": "a" * 20_000})
    assert large.status_code == 413 and "16,384 bytes" in large.text
    assert client.post("/questions", content=iter([b"{}"])).status_code == 411
    for path in ("/sources/9", "/sources/-1", "/jobs/99999", "/findings/99999", "/answers/0", "/answers/7"):
        assert client.get(path).status_code in (404, 422)


def test_a_port_in_use_or_a_missing_extra_gets_a_message(program, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "address already in use" in refusal(program, f"--serve={taken.getsockname()[1]}")
    assert "from 0 to 65535" in refusal(program, "--serve=70000")
    (tmp_path / "uvicorn.py").write_text("raise ModuleNotFoundError(name='uvicorn')")
    assert "pip install fastapi uvicorn" in refusal(program, "--serve", cwd=tmp_path)
