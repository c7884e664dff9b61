"""The live page runs the tests and compares the versions that the command line named, and no others."""

import pytest
from servers import served

httpx = pytest.importorskip("httpx")


def test_a_request_cannot_name_a_file(write, tmp_path):
    write("a.lp", "a.")
    write("t.lp", "%!test one\n%!always {a}.")
    with served(tmp_path / "a.lp", "--test=t.lp") as (link, _):
        base, _, token = link.partition("/?token=")
        headers = {"Authorization": f"Bearer {token}"}
        with httpx.Client(base_url=base, headers=headers, trust_env=False, timeout=70) as client:

            def finished(kind):
                started = client.post("/questions", json={"kind": kind}).json()
                return client.get(f"/jobs/{started['id']}", params={"wait": 60}).json()

            page = client.get("/", params={"token": token}).text
            assert "Run the tests" in page and "Compare with the other version" not in page
            assert "PASSED: 1 case" in client.get(f"/findings/{finished('test')['findings'][0]}").json()["text"]
            assert "no other version" in finished("against")["error"]
            for kind in ("test", "against"):
                refused = client.post("/questions", json={"kind": kind, "value": "other"})
                assert refused.status_code == 422 and "cannot name a file" in refused.text
